import fc from "fast-check";
import { emitJavaScript, instantiateJavaScript } from "../../dist/compiler/javascript.js";
import { lower } from "../../dist/compiler/lower/module.js";
import { ShaderError } from "../../dist/compiler/source.js";
import { vectorize } from "../../dist/compiler/vectorize.js";
import { emitWasm } from "../../dist/compiler/wasm/emit.js";
import { sourceOf } from "../compiler/kernels.js";
import { damaged, fuzz } from "./fuzz.js";

const KERNELS = [
  `override SQUARED: bool = true;
const SIZE = 12;
alias Pair = vec2f;
struct Terms { scale: f32, shift: Pair }
@group(0) @binding(0) var<uniform> terms: Terms;
@group(0) @binding(1) var<storage, read> rates: array<f32>;
var<private> kept: array<f32, SIZE>;
fn sample(path: vec2u) -> array<f32, 2> {
  let x = terms.scale * rates[path.x % arrayLength(&rates)];
  kept[path.y] = select(x, x * x, SQUARED);
  return array(kept[1] + terms.shift.y, dot(terms.shift.yx, vec2(1, 2.5)));
}`,
  `fn bump(n: ptr<function, u32>) -> bool { *n += 1u; return *n > 3u; }
fn sample(path: vec2u) -> array<f32, 1> {
  var n = path.x ^ 0x1fu;
  var small = array(1.0, 2.0, 3.0);
  for (var i = 0; i < 4; i++) {
    if (i == 2 && bump(&n)) { continue; } else if (!(n < 9u)) { break; }
    small[i] -= exp(f32(i << 1u));
  }
  while (n > 5u) { n /= 2u; }
  loop { n--; if (n < 2u) { return array(bitcast<f32>(n)); } }
  return array(clamp(-small[n], 0.0, pow(2.0, 1e-3f)));
}`,
];

const WORDS = [
  ...["(", ")", "{", "}", "[", "]", "<", ">", "&", "*", "!", "~", "+1", "/*", "//", "_", "::", "@if(true)", "@size(4)"],
  ...[
    "array",
    "array<",
    "array()",
    "array<f32>()",
    "vec3",
    "vec4u()",
    "ptr",
    "f32",
    "bool",
    "bitcast",
    "mat2x2f",
    "Terms()",
  ],
  ...[
    "min()",
    "mix",
    "all",
    "sample",
    "return;",
    "const",
    "let",
    "var",
    "import a::b;",
    "enable f16;",
    "else",
    "1.2.3",
    "0x",
    "1u",
    "1h",
  ],
];

/** What the front end accepts, both emitters turn into valid code. */
function compile(text) {
  instantiateJavaScript(emitJavaScript(lower(sourceOf(text), "double")));
  new WebAssembly.Module(emitWasm(vectorize(lower(sourceOf(text), "single"))).bytes);
}

const isRefusal = (error) => error instanceof ShaderError || /^The kernel declares no function/.test(error.message);

fuzz("WGSL with any damage", damaged(KERNELS, WORDS), compile, { runs: 300, isRefusal });

const names = [...new Set(KERNELS.join().match(/\w[\w.]*/g)), ...WORDS.filter((word) => /^\w/.test(word))];
const renamed = fc
  .tuple(fc.constantFrom(...KERNELS), fc.noBias(fc.nat(1000)), fc.constantFrom(...names))
  .map(([text, at, name]) => {
    const parts = text.split(/(\w[\w.]*)/);
    return parts.with(2 * (at % Math.floor(parts.length / 2)) + 1, name).join("");
  });

fuzz("WGSL that parses, with one name or number in place of another", renamed, compile, { runs: 300, isRefusal });
