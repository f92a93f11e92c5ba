// Apart from index.js, whose erlpack loads only on the Node that it was compiled for.
export { jwtVerify, SignJWT } from "jose";
