import { parseScenario, run, stress } from "plimsoll";
import "./own-model/annuity.js";
import annuity from "./own-model/annuity.yaml?raw";
import savings from "./savings.yaml?raw";

const backend = new URLSearchParams(location.search).get("backend");
const set = ["simulation.paths=4096"];
const builtIn = await run(parseScenario(savings, { set }), { backend });
const own = await stress(parseScenario(annuity, { set }), { backend });
const output = document.body.appendChild(document.createElement("output"));
output.textContent = JSON.stringify({ builtIn, own });
