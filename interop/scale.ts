// `LIVE=slice` runs every live test on fewer cases. CI does so on all releases of OTP but one.
const DIVISOR = process.env.LIVE === "slice" ? 10 : 1;

/** How many of `whole` generated cases to try. */
export const scaled = (whole: number): number => Math.ceil(whole / DIVISOR);

/** The items to try, evenly spaced from the first. */
export const thinned = <T>(items: readonly T[]): T[] => items.filter((_, i) => i % DIVISOR === 0);
