// Written by interop/string-tables.exs from Elixir 1.19.5 on OTP 28. The data is that of
// Unicode 16, by the Unicode Consortium. `packed.ts` describes the formats.

/** Runs of the code points that have a part in the rules for graphemes, by their kind. */
// biome-ignore format: one kind on each line
export const GRAPHEME_KINDS = {
  consonant: "1sl 11 u 8 o 8 l k 1 7 1 1 3 4 y 2 1 1 g 2 z k 1 7 1 2 1 2 1 2 v 4 1 1 1i k 1 7 1 2 1 5 1r 1 r k 1 7 1 2 1 5 y 2 1 1 h 1 z 1 3 2 1 1 1 2 3 2 3 3 3 c 2j k 1 g u 3 1m k 1 a 1 5 10 1 1i 12 2n o 1 9 1 1 2 7 1m 1a 2a 2 1 1 1 5 1 o 1 1 1 8 19 4 2o 8 1 10 43 x u 1 g 2 8 4 3 1 3 2 7 3 4 d c 1 19w f d 1 3 f h f h a 1 3 f z 9q u 1d j t 18 2c n 9 19 6 2 5a x h 8 1p n d 2 b 3 2 10 s 10 15 3 rlj 4 1 n t u 4 4 3 8 1 1 v y 2e o e n 1u 3 3 10 19 5 2 9 a 5 7 z 1j g 1 3 6 1 3 1e 1e 9 5x e 2 1 1 9 ilh 1 f 4 1 3 1 t 15p 11 1p 1 n z 2f w t 1 2 1 d u u y 2d a 1 p j 1 1w 3 1 1 1 4 1 f 1 a h 11 1i k 1 7 1 2 1 5 2g 10 2g 13 2i x 66 x 2n y 2i x d 1 1z r 11 7 5f y 68 8 1 2 1 o 3i z 1m 14 15 14 ay x 1v u 3g 11 1n u 9i i w y czx t 2ed w",
  control: "0 w 2n x d 1 12m 1 3jl 1 1ks 1 2 2 o 7 1d g 17yn 1 6o c ab8 g qxs 4 43z 8 h405 w 2o 3k 6o 2s0",
  joiner: "6bx 1",
  lead: "3cw 2o u0w t",
  linker: "1u5 1 3j 1 3j 1 3j 1 3j 1 3j 1 3j 1 3j 1 3j 1 3g 1 2nt 1 rsx 1 59 1 6z 1 k91 1 36 1 7a 1 38 1 7r 1 6s 1 3j 1 70 1 3j 1 3a 1 aq 1 bq 1 gu 1",
  mark: "lc 34 7n 7 7b 19 1 1 1 2 1 2 1 1 20 b 1c l g 1 2t 7 2 6 2 2 1 4 z 1 u r 2j b 1m 9 9 1 o 4 1 9 1 3 1 5 17 3 1n 9 16 o 1 x 1i 3 1 f 1 2 1 7 a 2 t 3 1k 1 1 7 2 2 2 2 a 1 a 2 q 1 2 3 1k 1 1 5 4 2 2 2 4 1 u 2 3 1 b 3 1k 1 1 8 1 3 1 2 l 2 m 6 1 3 1k 1 1 7 2 2 2 2 8 3 a 2 u 1 1n 5 3 3 1 3 a 1 14 5 1j 1 1 7 1 3 1 3 8 2 b 2 t 3 1k 1 1 7 1 3 1 3 8 2 b 2 f 1 c 4 1j 2 1 7 1 3 1 3 a 1 a 2 t 3 23 6 1 1 1 8 i 2 1p 1 1 8 c 8 2q 1 1 a b 7 21 2 r 1 1 1 1 1 4 2 1d k 1 2 5 b 1 10 9 1 2u b 1 6 n 4 4 3 g 4 d 1 1 3 6 1 f 1 jj 3 qa 4 s 3 t 2 u 2 1s w 9 1 19 3 1 1 39 2 y 1 3a c 4 c 63 5 1l a 1 1 1 1 2 o 2 1 1c v 1d 5 1b g 13 9 c 3 u d 1k e 1c k 48 3 1 l 4 1 6 1 2 3 5i 1s ek 1 5f x 2da 3 3x 1 2o w fe 6 2x 2 n9w 4 1 a w 2 28 2 7k 1 8 1 n 5 4 1 2b 2 1e g 1 1 q i d 1 12 8 p d 18 4 1b d 11 1 1v e c 1 8 2 1a 1 1f 1 1 3 2 2 5 2 1 1 15 5 5 2 6k 8 1 2 fn4 1 kh g g g a6 2 gt 1 6a 1 45 5 1ae 3 1 2 5 4 14 3 4 1 4l 2 fx 4 1t 5 8t 2 27 4 1y b 1d 4 3e 3 1h e 16 1 2 2 a 4 19 9 1 1 7 1 1p 3 10 e g 2 18 1 c 3 1c d 9 4 1 2 2k 9 1 2 6 1 2 1 4d c l 4 1j 2 1 7 2 2 2 2 a 1 a 2 2 7 3 5 1v 9 1 1 2 1 1 4 1 5 1 1 e 2 2a d 1 4 n 1 29 i 1 1 6j 7 2 7 1 1 r 2 2a f 1 1 2y b 1 1 2t 3 2 a 74 d 1 1 6t 6 1 2 2 4 1 1 1 2 3x 7 2 6 4 1 s a 14 7 1 4 8 1 9 b 1a g b9 8 1 7 2b m 1 e 3e 6 3 1 1 2 1 7 1 1 1u 5 1 2 1 5 9n 4 9 2 1 1 1c 7 3 5 n 1 44l 1 6 f 8ug i 1xc 5 1n 7 t4 1 1 1j 7 4 29 1 b 2 f57 2 3mp 1a 2 n f2 5 3 6 8 8 2 7 u 4 44 3 1iz 1j 4 1e 8 1 e 1 m 5 1 f 11s 7 1 h 2 7 1 2 1 5 2s 1 4g 7 af 1 1p 4 e4 4 72 2 kg 7 31 7 240 5 gx7k 2o 3k 6o",
  pictograph: "4p 1 4 1 68d 1 c 1 60 1 m 1 2i 6 f 2 a7 2 c 1 2n 1 1y 1 p b 4 3 5j 1 6f 2 a 1 9 1 1m 4 1 6 1 c 1 36 a 3a 2 b 1 1 1 1 6 1 3 1 6 1 a 2 f 1 2 1 4 1 1 1 4 3 1 1 b 5 19 3 9 1 e 1 e 1 ac 2 cv 3 j 2 1f 1 4 1 yi 1 c 1 gp 1 1 1 2fza 74 d 3 v 1 1o 6 c 2 e 1 2 a i 1l r f a 1 k 1 2 9 1 4 9 c2 5 8u 8 7e 1c 3k 38 c 2d 17 c 4 1k 8 a 6 14 8 u 2a c 1b 1 a 1 c9 74 se",
  prepend: "16o 6 5z 1 1d 1 ao 2 28 1 vf 1 1f8u 1 f 1 6s 2 el 1 12l 1 1 1 6w 1 21 6 jg 1 cb 1",
  regional: "2qcm q",
  syllable: "xz4 8mc",
  trail: "3hk 2g 132j 1d",
  vowel: "3fk 20 1348 n tjw 1 3 4",
};
