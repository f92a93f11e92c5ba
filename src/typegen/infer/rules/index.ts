// All that inference knows of libraries. To teach it another, write a `Library` and list it here.

import type { Library } from "../interpreter/context.js";
import { ACCESS } from "./access.js";
import { CALENDAR } from "./calendar.js";
import { ECTO } from "./ecto/index.js";
import { ENUM } from "./enum.js";
import { KERNEL } from "./kernel.js";
import { KEYWORD } from "./keyword.js";
import { LIST } from "./list.js";
import { MAP } from "./map.js";
import { MAP_SET } from "./map-set.js";
import { OPERATORS } from "./operators.js";
import { PHOENIX } from "./phoenix.js";
import { TEXT } from "./text.js";

export const LIBRARIES: readonly Library[] = [
  KERNEL,
  OPERATORS,
  ENUM,
  MAP_SET,
  LIST,
  MAP,
  KEYWORD,
  ACCESS,
  TEXT,
  CALENDAR,
  ECTO,
  PHOENIX,
];
