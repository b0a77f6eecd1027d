/** The part of Observable Plot that the charts use. It loads with the first chart. */

export {
  areaY,
  barX,
  barY,
  cell,
  dot,
  frame,
  lineY,
  plot,
  pointer,
  rect,
  ruleX,
  ruleY,
  text,
  tip,
} from "@observablehq/plot";
