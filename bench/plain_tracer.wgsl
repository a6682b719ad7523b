// The yardstick for speed: a plain Whitted ray tracer, as a demo's author would write it, for spheres on a floor under a
// sky image. It has one path a pixel, shadow rays, and no caustics.

struct Scene { eye: vec4f, aim: vec4f, lamp: vec4f, size: vec4f, balls: array<vec4f, 16>, looks: array<vec4f, 16> }
@group(0) @binding(0) var<uniform> scene: Scene;
@group(0) @binding(1) var sky: texture_2d<f32>;
@group(0) @binding(2) var smoothly: sampler;
fn skyAt(d: vec3f) -> vec3f { return textureSampleLevel(sky, smoothly, vec2f(atan2(d.z, d.x) * 0.159 + 0.5, acos(clamp(d.y, -1.0, 1.0)) * 0.318), 0.0).rgb; }
fn nearest(o: vec3f, d: vec3f, far: f32) -> vec2f {
  var best = vec2f(far, -1.0);
  for (var i = 0u; i < u32(scene.lamp.w); i++) {
    let ball = scene.balls[i];
    let b = dot(ball.xyz - o, d);
    let h = b * b - dot(ball.xyz - o, ball.xyz - o) + ball.w * ball.w;
    let t = b - sqrt(max(h, 0.0));
    best = select(best, vec2f(t, f32(i)), (h > 0.0) & (t > 1e-3) & (t < best.x));
  }
  return best;
}
fn open(a: vec3f, b: vec3f) -> f32 { return f32(nearest(a, normalize(b - a), distance(a, b) - 2e-3).y < 0.0); }
fn lit(p: vec3f) -> f32 {
  let to = scene.lamp.xyz - p;
  var sum = open(p, scene.lamp.xyz) * normalize(to).y / dot(to, to);
  return 260.0 * sum;
}
@vertex fn corner(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f { return vec4f(f32(i & 1u) * 4.0 - 1.0, f32(i >> 1u) * 4.0 - 1.0, 0.0, 1.0); }
@fragment fn shade(@builtin(position) at: vec4f) -> @location(0) vec4f {
  let ahead = normalize(scene.aim.xyz - scene.eye.xyz);
  let right = normalize(cross(ahead, vec3f(0.0, 1.0, 0.0)));
  let uv = (at.xy - 0.5 * scene.size.xy) * scene.eye.w;
  var o = scene.eye.xyz;
  var d = normalize(ahead + uv.x * right - uv.y * cross(right, ahead));
  var weight = vec3f(1.0);
  var sum = vec3f(0.0);
  for (var k = 0; k < 6; k++) {
    let hit = nearest(o, d, select(1e9, -o.y / d.y, d.y < 0.0));
    if hit.x >= 1e9 { break; }
    o += hit.x * d;
    if hit.y < 0.0 {
      let f = 0.04 + 0.96 * pow(1.0 + d.y, 5.0);
      sum += weight * (1.0 - f) * 0.0175 * lit(o);
      weight *= f;
      d.y = -d.y;
    } else {
      let ball = scene.balls[u32(hit.y)];
      let look = scene.looks[u32(hit.y)];
      let n = (o - ball.xyz) / ball.w;
      if look.w > 0.0 {
        let f = 0.02 + 0.98 * pow(1.0 + dot(d, n), 5.0);
        sum += weight * f * skyAt(reflect(d, n));
        let inside = refract(d, n, 1.0 / look.w);
        o -= 2.0 * ball.w * dot(inside, n) * inside;
        d = refract(inside, (ball.xyz - o) / ball.w, look.w);
        weight *= (1.0 - f) * (1.0 - f);
      } else { d = reflect(d, n); }
      weight *= look.rgb;
    }
    if max(weight.r, max(weight.g, weight.b)) < 0.005 { break; }
  }
  return vec4f(sum + weight * skyAt(d), 1.0);
}
