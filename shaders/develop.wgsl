// The develop pass: the mean of the samples, exposed, tone mapped and dithered.

@group(0) @binding(6) var<storage> sum: array<f32>;

// Narkowicz's 2016 fit to the ACES curve. A little of the mean in each channel lets a very bright
// colour burn out to white, as on film.
fn filmic(exposed: vec3f) -> vec3f {
  let x = mix(exposed, vec3f(exposed.r + exposed.g + exposed.b) / 3.0, 0.04);
  return saturate(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14));
}

fn srgb(linear: vec3f) -> vec3f {
  return select(1.055 * pow(linear + 1e-9, vec3f(1.0 / 2.4)) - 0.055, 12.92 * linear, linear < vec3f(0.0031308));
}

@fragment
fn develop(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let index = sum_index(vec2u(position.xy));
  let mean = vec3f(sum[index], sum[index + 1u], sum[index + 2u]) / f32(frame.samples);
  let exposed = min(mean, vec3f(1e4 / frame.exposure)) * frame.exposure;
  return vec4f(srgb(filmic(exposed)) + (pixel_noise(position.xy) - 0.5) / 255.0, 1.0);
}
