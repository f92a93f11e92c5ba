import type { Chunk } from "./deliver.js";

/** How `encode` writes bytes: `piece` is called on each part of them in turn. */
interface Speller {
  readonly open: string;
  piece(bytes: Buffer, isFirst: boolean): string;
  readonly close: string;
}

const hex = (bytes: Buffer): string => bytes.toString("hex");

const SPELLERS = {
  base64: { open: "", piece: (bytes) => bytes.toString("base64"), close: "\n" },
  hex: { open: "", piece: hex, close: "\n" },
  postgres: { open: "\\x", piece: hex, close: "\n" },
  bytes: {
    open: "<<",
    piece: (bytes, isFirst) => listed(bytes).slice(isFirst ? SEPARATOR.length : 0),
    close: ">>\n",
  },
} satisfies Record<string, Speller>;

export type OutputSpelling = "raw" | keyof typeof SPELLERS;

export const OUTPUT_SPELLINGS = ["raw", ...Object.keys(SPELLERS)];

/** A multiple of three, so that only the last piece of base64 is padded. */
const PIECE_BYTES = 786_432;

/** Writes bytes as one text, piece by piece. An error within the first piece leaves no output. */
export async function* spell(
  chunks: AsyncIterable<Uint8Array>,
  spelling: OutputSpelling,
): AsyncGenerator<Chunk> {
  if (spelling === "raw") return yield* inPieces(chunks);
  const { open, piece, close }: Speller = SPELLERS[spelling];
  let isFirst = true;
  for await (const bytes of inPieces(chunks)) {
    yield (isFirst ? open : "") + piece(bytes, isFirst);
    isFirst = false;
  }
  yield close;
}

/** The same bytes in pieces of `PIECE_BYTES`, and a last piece that is shorter or empty. */
async function* inPieces(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  let piece = Buffer.allocUnsafe(PIECE_BYTES);
  let length = 0;
  for await (let chunk of chunks) {
    while (length + chunk.length > PIECE_BYTES) {
      piece.set(chunk.subarray(0, PIECE_BYTES - length), length);
      chunk = chunk.subarray(PIECE_BYTES - length);
      yield piece;
      [piece, length] = [Buffer.allocUnsafe(PIECE_BYTES), 0];
    }
    piece.set(chunk, length);
    length += chunk.length;
  }
  yield piece.subarray(0, length);
}

const SEPARATOR = ", ";
const [COMMA, SPACE, ZERO] = [0x2c, 0x20, 0x30];

/** Each byte in decimal, after a separator. `bytes.join` takes ten times as long. */
function listed(bytes: Buffer): string {
  const text = Buffer.allocUnsafe(", 255".length * bytes.length);
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    const byte = bytes[i]!;
    text[length++] = COMMA;
    text[length++] = SPACE;
    if (byte >= 100) text[length++] = ZERO + ((byte / 100) | 0);
    if (byte >= 10) text[length++] = ZERO + (((byte / 10) | 0) % 10);
    text[length++] = ZERO + (byte % 10);
  }
  return text.toString("latin1", 0, length);
}
