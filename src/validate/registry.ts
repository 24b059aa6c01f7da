import type { CrossCheck, Study } from "./paper.js";
import { chenHieber2015 } from "./papers/chen-hieber-2015.js";
import { chenHieber2016 } from "./papers/chen-hieber-2016.js";
import { nguyenStadje } from "./papers/nguyen-stadje.js";
import { tuChangHsuan } from "./papers/tu-chang-hsuan.js";
import { wiehenkamp } from "./papers/wiehenkamp.js";

export interface Catalogue {
  readonly studies: readonly Study[];
  readonly crossChecks: readonly CrossCheck[];
}

export const catalogue: Catalogue = {
  studies: [...tuChangHsuan, ...chenHieber2015, ...chenHieber2016, ...wiehenkamp, ...nguyenStadje],
  crossChecks: [
    { name: "early-warning, no grid", example: "early-warning.yaml" },
    {
      name: "early-warning, plain walk",
      example: "early-warning.yaml",
      set: { "simulation.steps": 40, "simulation.varianceReduction": "none" },
    },
  ],
};
