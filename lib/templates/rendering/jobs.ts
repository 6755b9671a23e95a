import { analyse } from "../problems/analyse";
import { checkContent, checkLayout } from "./check";
import { renderPlan } from "./pipeline";

/** All that parses or runs a template. These are called only inside the render thread, through `runJob`. */
export const jobs = { render: renderPlan, checkContent, checkLayout, analyse };
