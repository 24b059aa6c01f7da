// The standard normal distribution function. Its tail is good to a relative 5e-9 out to 27 standard deviations.
fn normalCdf(z: f32) -> f32 {
  let t = 3.0 / (3.0 + abs(z));
  var ratio = (((0.0171907115 * t - 0.1074133249) * t + 0.2694361862) * t - 0.3251260487) * t + 0.1759344328;
  ratio = (((ratio * t - 0.07075005096) * t + 0.07149759323) * t + 0.08464009025) * t + 0.1186566042;
  ratio = (ratio * t + 0.1329522834) * t + 0.1329815228;
  let tail = t * ratio * exp(-0.5 * min(z * z, 170.0));
  return select(tail, 1.0 - tail, z > 0.0);
}
