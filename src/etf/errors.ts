import { DecodeError, type Path } from "../base/errors.js";
import * as tags from "./tags.js";

export function truncated(offset: number, needed: number, left: number): DecodeError {
  const bytes = needed === 1 ? "1 more byte" : `${needed} more bytes`;
  return new DecodeError(
    "truncated",
    offset,
    `the input ends early: needed ${bytes}, found ${left}`,
  );
}

/** The error for a tag that starts no term we can read. */
export function unreadableTag(tag: number, offset: number): DecodeError {
  const onlyItsVm = (what: string): DecodeError =>
    new DecodeError(
      "local_term",
      offset,
      `tag ${tag} is ${what}, which only the VM that wrote it can read`,
    );
  const unknown = (reason: string): DecodeError => new DecodeError("unknown_tag", offset, reason);
  switch (tag) {
    case tags.LOCAL_EXT:
      return onlyItsVm("a term written with the option `local`");
    case tags.ATOM_INTERNAL_REF2:
    case tags.ATOM_INTERNAL_REF3:
      return onlyItsVm("an index into an atom table");
    case tags.ATOM_CACHE_REF:
    case tags.DIST_HEADER:
    case tags.DIST_FRAG_HEADER:
      return unknown(`tag ${tag} belongs to the distribution protocol, not to term_to_binary`);
    case tags.FUN_EXT:
      return unknown(`tag ${tag} is the old fun format, which OTP no longer reads`);
    case tags.COMPRESSED:
      return unknown(
        `tag ${tag}, for compressed data, is valid only straight after the version byte`,
      );
    default:
      return unknown(`unknown tag ${tag}`);
  }
}

export function wrongTag(expected: string, tag: number, offset: number): DecodeError {
  if (tag === tags.ATOM_INTERNAL_REF2 || tag === tags.ATOM_INTERNAL_REF3) {
    return unreadableTag(tag, offset);
  }
  return new DecodeError("unexpected_tag", offset, `expected ${expected}, found tag ${tag}`);
}

/** The same error as an outer layer sees it. */
export function relocated(
  error: DecodeError,
  offset: number,
  path: Path = error.path,
): DecodeError {
  return new DecodeError(error.code, offset, error.reason, path);
}
