// Uniform and normal variates from random bits.

// The largest float32 below 1.
const ALMOST_ONE = 1.0 - 1.0 / 16777216.0;

// Uniform on (0, 1). Near 0, where rare events are decided, it has 31 bits.
fn unitUniform(bits: u32) -> f32 {
  return min((f32(bits >> 1u) + 0.5) / 2147483648.0, ALMOST_ONE);
}

// The cosine and sine of pi * turn, for |turn| <= 1/2, to 5e-8. WGSL's own are only good to 2^-11.
// Both polynomials interpolate at Chebyshev nodes.
fn halfCircle(turn: f32) -> vec2f {
  let square = turn * turn;
  var sum = vec2f(0.2196824236, 0.07765591228);
  sum = sum * square + vec2f(-1.331872973, -0.5982904113);
  sum = sum * square + vec2f(4.058410791, 2.550077387);
  sum = sum * square + vec2f(-4.934792802, -5.167710077);
  sum = sum * square + vec2f(0.999999953, 3.14159264);
  return vec2f(sum.x, sum.y * turn);
}

// Two independent standard normals (Box and Muller 1958). The radius takes 39 of the 64 bits and so reaches
// 7.4 standard deviations; one bit picks the half circle, and 24 the angle.
fn normalPair(bits: vec2u) -> vec2f {
  let fine = (f32(bits.y & 0xffu) + 0.5) / 256.0;
  let tail = (f32(bits.x & 0x7fffffffu) + fine) / 2147483648.0;
  // A driver's log may be slightly positive next to 1.
  let radius = sqrt(abs(2.0 * log(tail)));
  let turn = (f32(bits.y >> 8u) - 8388607.5) / 16777216.0;
  return select(radius, -radius, bitcast<i32>(bits.x) < 0) * halfCircle(turn);
}
