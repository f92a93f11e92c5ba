import assert from "node:assert";
import { toJS } from "beamterms";
import { phoenixToken } from "beamterms/phoenix";
import * as jose from "../peers/jose.js";
import { race } from "../race.js";
import { duration, speedUps } from "../table.js";

const OPTIONS = { secretKeyBase: "0123456789abcdef".repeat(4), salt: "user auth" };

/** WebCrypto works on other threads, so jose gains from having many tokens in hand. */
const IN_FLIGHT = 64;
const AT_ONCE = `the same, ${IN_FLIGHT} at once`;

const cart = (length: number) => ({
  user_id: 42,
  cart: Array.from({ length }, (_, i) => ({ sku: `TEA-${i}`, quantity: i + 1, gift: false })),
});

const DATA = {
  "a user's id": { user_id: 42 },
  "a user with roles": {
    user_id: 42,
    email: "zoe@example.com",
    name: "Zoë Müller",
    roles: ["admin", "billing"],
    tenant: "3f2b8c1e-7a54-4d0b-9c1f-5e6a7b8c9d0e",
  },
  "a cart of 10 items": cart(10),
  "a cart of 50 items": cart(50),
};

export default async function phoenixSection() {
  const tokens = phoenixToken(OPTIONS);
  // jose is fastest with a key that is already imported.
  const key = await crypto.subtle.generateKey({ name: "HMAC", hash: "SHA-256" }, false, [
    "sign",
    "verify",
  ]);
  const field = {};
  for (const [name, data] of Object.entries(DATA)) {
    const token = tokens.sign(data);
    const jwt = await new jose.SignJWT(data)
      .setProtectedHeader({ alg: "HS256" })
      .setExpirationTime("1d")
      .sign(key);
    const entrants = {
      "`verify`": () => tokens.verify(token),
      "jose's `jwtVerify`": () => jose.jwtVerify(jwt, key),
      [AT_ONCE]: () =>
        Promise.all(Array.from({ length: IN_FLIGHT }, () => jose.jwtVerify(jwt, key))),
    };
    const { exp, ...claims } = (await jose.jwtVerify(jwt, key)).payload;
    assert.deepStrictEqual([toJS(tokens.verify(token).value), claims], [data, data]);
    field[`${name}, ${token.length} characters`] = entrants;
  }
  const times = await race(field);
  for (const row of Object.values(times)) row[AT_ONCE] /= IN_FLIGHT;
  const { key: derived } = await race({ key: { ours: () => phoenixToken(OPTIONS) } });
  const note = `Deriving a key takes ${duration(derived.ours)}.`;
  return { phoenix: [speedUps(`Node ${process.versions.node}`, times), note] };
}
