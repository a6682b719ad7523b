// A film: a thin transparent wall, which reflects some light and passes the rest straight on.

import package::optics::film::{cos_in_film, face_reflectances, incoherent_reflectance};

struct ThinFilm {
  tint: vec3f,
  ior: f32,
  // The thickness in nanometres is `thickness` at the height `level`, and changes by `slope` for each unit above that.
  // It is negative for a film whose faces do not interfere.
  thickness: f32,
  level: f32,
  slope: f32,
}

// The fringes are tabulated at so many differences of path, this many nanometres apart. Beyond those they have faded.
const FRINGE_ENTRIES = 1024u;
const FRINGE_STEP = 8u;
const MAX_ORDERS = 24u;

struct Fringe {
  // The mean of cos(2 pi difference / wavelength) over the spectrum, as each channel weighs it.
  color: vec3f,
}

@group(0) @binding(65) var<uniform> fringes: array<Fringe, FRINGE_ENTRIES>;

fn fringe_at(difference: f32) -> vec3f {
  let place = min(difference / f32(FRINGE_STEP), f32(FRINGE_ENTRIES - 2u));
  return mix(fringes[u32(place)].color, fringes[u32(place) + 1u].color, fract(place));
}

// Airy's formula is a Fourier series in the phase, so each of its orders can be integrated over the spectrum ahead of
// time (Belcour and Barla 2017). The orders that are left out are taken to be like the last.
fn film_reflectance(film: ThinFilm, point: vec3f, cosine: f32) -> vec3f {
  let faces = face_reflectances(abs(cosine), film.ior);
  var reflectance = vec3f(incoherent_reflectance(faces));
  @if(INTERFERENCE) if film.thickness >= 0.0 {
    let thickness = max(film.thickness + film.slope * (point.y - film.level), 0.0);
    let difference = 2.0 * film.ior * thickness * cos_in_film(abs(cosine), film.ior);
    var rest = faces / (1.0 + faces);
    var fringe = vec3f(0.0);
    for (var order = 1u; order <= MAX_ORDERS && rest.x + rest.y > 1e-4; order++) {
      fringe = fringe_at(f32(order) * difference);
      reflectance -= dot(rest, 1.0 - faces) * fringe;
      rest *= faces;
    }
    reflectance -= (rest.x + rest.y) * fringe;
  }
  return saturate(reflectance);
}
