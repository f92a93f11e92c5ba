// A byte stream takes each chunk's memory away, which must not touch any other result of `encode`.
import { decode, encode } from "beamterms";

async function throughStream(chunk) {
  const stream = new ReadableStream({ type: "bytes", start: (queue) => queue.enqueue(chunk) });
  return decode((await stream.getReader().read()).value);
}

export async function byteStreamJob() {
  const earlier = encode("earlier");
  const streamed = await throughStream(encode("streamed"));
  return [decode(earlier), streamed, decode(encode("later"))];
}
