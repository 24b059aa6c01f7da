// The random numbers of one path. Each is a pure function of the seed, the path and the draw's number.

struct Sampling {
  key: vec4u,
}

@group(0) @binding(0) var<uniform> sampling: Sampling;

// Enough to decide one event.
struct Draws {
  normals: vec2f,
  uniforms: vec2f,
}

const EVENT_STREAM = 0u;
const WALK_STREAM = 1u;

fn eventDraws(path: vec2u, event: u32) -> Draws {
  let bits = threefry(vec4u(path, event, EVENT_STREAM), sampling.key);
  return Draws(normalPair(bits.xy), vec2f(unitUniform(bits.z), unitUniform(bits.w)));
}

// The standard normals of steps 4 * block to 4 * block + 3.
fn walkNormals(path: vec2u, block: u32) -> vec4f {
  let bits = threefry(vec4u(path, block, WALK_STREAM), sampling.key);
  return vec4f(normalPair(bits.xy), normalPair(bits.zw));
}
