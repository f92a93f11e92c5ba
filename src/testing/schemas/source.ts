import type { Description } from "../../schema/description.js";
import type { Drawn } from "../arbitraries/drawn.js";
import type { Hints } from "../hints/hints.js";
import type { Material } from "../likely/material.js";

/** What a `Drawer` offers to the code that makes terms from other terms. */
export interface Source {
  readonly material: Material;
  readonly hints: Hints;
  /** A term of the schema, within what is left of the budget. */
  any(description: Description): Drawn;
  /** Whether the schema's values come whole from elsewhere, so that none may be made or changed. */
  isSupplied(description: Description): boolean;
  /** Marks a part as one of that schema, which later parts may repeat or come near. */
  noted(description: Description, drawn: Drawn): Drawn;
}
