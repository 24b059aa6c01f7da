import { section } from "../io/fields.js";

export const stress = section("Changes to value beside the base.", {}).optional();
