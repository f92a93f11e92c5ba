function heapBytes(): number {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** The memory that one result of `make` keeps alive, as the mean of `copies` of them. */
export function heldBy(make: () => unknown, copies: number): number {
  // The first call fills the caches, which all results share.
  make();
  const held = new Array(copies).fill(null);
  const before = heapBytes();
  for (let i = 0; i < copies; i++) held[i] = make();
  return (heapBytes() - before) / held.length;
}
