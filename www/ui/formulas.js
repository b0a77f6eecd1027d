/** The typeface of formulas. The build adds this to each chapter that has one, so that the first view need not load it. */

import font from "../generated/math.woff2";

document.fonts.add(new FontFace("Lab Math", `url(${font})`));
