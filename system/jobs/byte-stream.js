// A byte stream takes each chunk's memory away, which must not break `encode`.
import { decode, encode } from "beamterms";

async function throughStream(chunk) {
  const stream = new ReadableStream({ type: "bytes", start: (queue) => queue.enqueue(chunk) });
  return decode((await stream.getReader().read()).value);
}

export async function byteStreamJob() {
  const earlier = encode("earlier");
  const owned = await throughStream(encode("owned", { ownBuffer: true }));
  const intact = decode(earlier);
  // Some runtimes refuse a chunk that is part of a pool, and others take the whole pool.
  const pooled = await throughStream(encode("pooled")).catch(() => "refused");
  return [owned, intact, pooled, decode(encode("later"))];
}
