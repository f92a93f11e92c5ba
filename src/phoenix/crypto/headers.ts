// What comes before the first dot of a token. The command reads these too, so this file imports no
// cryptography.

/** A signed token starts with the name of its HMAC, in base64url. */
export const HS256 = "SFMyNTY";
export const HS384 = "SFMzODQ";
export const HS512 = "SFM1MTI";

/** XChaCha20-Poly1305, which plug_crypto 2 writes. */
export const XCP = "XCP";
/** `A128GCM` in base64url: AES-GCM, which plug_crypto 1 wrote. */
export const A128GCM = "QTEyOEdDTQ";
