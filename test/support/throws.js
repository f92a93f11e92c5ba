// What a handler may throw, which throws again when it is turned into text or looked at.
const withMessage = (descriptor) => Object.defineProperty(new Error(), "message", descriptor);

function refuse() {
  throw new Error("looked at");
}

export const AWKWARD_THROWS = {
  "an Error whose message is an object": () => withMessage({ value: Object.create(null) }),
  "an Error whose message is a symbol": () => withMessage({ value: Symbol("message") }),
  "an Error whose message throws": () => withMessage({ get: refuse }),
  "an Error whose name throws": () => Object.defineProperty(new Error(), "name", { get: refuse }),
  "an object whose field throws": () =>
    Object.defineProperty({}, "a", { get: refuse, enumerable: true }),
  "a proxy that throws": () => new Proxy({}, { getPrototypeOf: refuse, ownKeys: refuse }),
};
