/** The typeface of formulas. The build adds this to each chapter that has one, so that the first view need not load it. */

import font from "../generated/math.woff2";

const face = new FontFace("Lab Math", `url(${font})`);

export const addMathFont = () => document.fonts.add(face);
