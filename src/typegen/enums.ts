// `--open-enums`: a union of atoms also takes the names that a later deploy adds.

import type { Type } from "./model.js";
import { mapParts } from "./rewrite.js";

/** Opens each union of two or more atoms in `type`, unless those tell a union's members apart. */
export function openEnums(type: Type): Type {
  if (type.kind === "atoms") {
    return type.names.length > 1 && !type.isText ? { ...type, isOpen: true } : type;
  }
  return mapParts(type, type.kind === "union" ? openInsideMember : openEnums);
}

function openInsideMember(member: Type): Type {
  if (member.kind === "atoms") return member;
  if (member.kind !== "tuple") return openEnums(member);
  const elements = member.elements.map((element, i) =>
    i === 0 && element.kind === "atoms" ? element : openEnums(element),
  );
  return { ...member, elements };
}
