/** `STRESS=slice` runs a part of everything, as CI does. `SEED` draws other inputs. */
export const isSlice = process.env.STRESS === "slice";

export const SEED = Number(process.env.SEED ?? 1);

export const scaled = (whole: number): number => (isSlice ? whole / 20 : whole);
