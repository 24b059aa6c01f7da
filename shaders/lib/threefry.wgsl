// Threefry4x32 with 13 rounds (Salmon, Moraes, Dror and Shaw 2011): 128 random bits as a pure function of a counter
// and a key. It needs no wide multiplication, which WGSL lacks.

fn rotateLeft(x: vec2u, by: vec2u) -> vec2u {
  return (x << by) | (x >> (32u - by));
}

// One round. It leaves y and w swapped, which is how the next round pairs them.
fn threefryRound(state: vec4u, rotations: vec2u) -> vec4u {
  let sums = state.xz + state.yw;
  let mixed = rotateLeft(state.yw, rotations) ^ sums;
  return vec4u(sums.x, mixed.y, sums.y, mixed.x);
}

fn threefryRounds0To3(state: vec4u) -> vec4u {
  let half = threefryRound(threefryRound(state, vec2u(10, 26)), vec2u(11, 21));
  return threefryRound(threefryRound(half, vec2u(13, 27)), vec2u(23, 5));
}

fn threefryRounds4To7(state: vec4u) -> vec4u {
  let half = threefryRound(threefryRound(state, vec2u(6, 20)), vec2u(17, 11));
  return threefryRound(threefryRound(half, vec2u(25, 10)), vec2u(18, 20));
}

fn threefry(counter: vec4u, key: vec4u) -> vec4u {
  let parity = 0x1BD11BDAu ^ key.x ^ key.y ^ key.z ^ key.w;
  var state = counter + key;
  state = threefryRounds0To3(state) + vec4u(key.yzw, parity + 1u);
  state = threefryRounds4To7(state) + vec4u(key.zw, parity, key.x + 2u);
  state = threefryRounds0To3(state) + vec4u(key.w, parity, key.x, key.y + 3u);
  return threefryRound(state, vec2u(6, 20)).xwzy;
}
