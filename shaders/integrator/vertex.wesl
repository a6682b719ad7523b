// A vertex of a path from the camera, as it is queued: the end of a segment that scatters light into the path. It holds
// only what the light kernels need, which is the matte lobe there and the haze on the way.

import package::integrator::interaction::{Interaction, path_albedo};
import package::integrator::path::Segment;
import package::materials::bsdf::smooth_bsdf;
import package::media::haze::medium_span;
import package::optics::cone::RayCone;
import package::scene::bodies::NOTHING;
import package::scene::ray::{Footprint, Ray, Receiver, slanted_footprint};

// The ray that leads to a vertex, as far as the haze goes.
struct Approach {
  origin: vec3f,
  range: f32,
  // The path's throughput at the origin.
  throughput: vec3f,
  cone: RayCone,
}

struct Vertex {
  point: vec3f,
  // The body that the point lies on, or NOTHING.
  body: u32,
  // The direction of the ray that came here from the camera's side.
  direction: vec3f,
  route: u32,
  // The path's throughput, times the surface's albedo.
  albedo: vec3f,
  // The width of the point's footprint.
  width: f32,
  // The normal is zero in haze.
  normal: vec3f,
  // The index in the queue of the vertex that its path found before this one.
  previous: u32,
  @if(HAZE) approach: Approach,
}

fn vertex_of(segment: Segment) -> Vertex {
  let at = segment.end;
  var vertex: Vertex;
  vertex.point = at.receiver.point;
  vertex.body = at.receiver.body;
  vertex.direction = at.direction;
  vertex.route = segment.route;
  vertex.albedo = path_albedo(at);
  vertex.width = at.receiver.footprint.width;
  vertex.normal = at.bsdf.normal;
  @if(HAZE) {
    let span = segment.medium;
    vertex.approach = Approach(span.ray.origin, span.crossing.end, span.throughput, span.ray.cone);
  }
  return vertex;
}

fn segment_of(vertex: Vertex) -> Segment {
  let footprint = slanted_footprint(vertex.direction, vertex.normal, vertex.width);
  let white = smooth_bsdf(vertex.normal, vec3f(1.0), vec3f(0.0));
  var segment: Segment;
  let receiver = Receiver(vertex.point, vertex.body, footprint);
  segment.end = Interaction(receiver, vertex.direction, white, vertex.albedo, 0.0);
  segment.route = vertex.route;
  @if(HAZE) {
    let approach = vertex.approach;
    let ray = Ray(approach.origin, vertex.direction, approach.cone, NOTHING);
    segment.medium = medium_span(ray, approach.range, approach.throughput);
    if vertex.body == NOTHING {
      segment.end.receiver.footprint = Footprint(vertex.width, vec3f(0.0));
    }
  }
  return segment;
}
