// The question that every body answers: which specular connections does it make between these two points?
// `solve_connections` counts them, and `connection_at` gives each.

import package::materials::glass::{D_LINE, glass_wavelengths};
import package::materials::glass_connections::{Blur, glass_connection, glass_solve, Refractions};
import package::materials::materials::{material_reflectance, materials};
import package::optics::glass_paths::glass_slots;
import package::scene::ray::Receiver;
import package::shapes::connection::Connection;
import package::shapes::shapes::{Reflections, shape_reflection, shape_solve};

// The ways in which a body passes light on. Every specular body reflects, and glass also transmits.
const REFLECTION = 0u;
const TRANSMISSION = 1u;

struct ConnectionQuery {
  body: u32,
  // REFLECTION or TRANSMISSION.
  lobe: u32,
  // One of the wavelengths of materials/glass.wesl.
  wavelength: u32,
  // A position with w = 1, or the unit direction to a distant light with w = 0.
  source: vec4f,
  receiver: Receiver,
  blur: Blur,
}

struct Connections {
  // Bit k is set if connection k may exist.
  mask: u32,
  reflections: Reflections,
  @if(GLASS) refractions: Refractions,
}

// A bit for each wavelength that must be solved to carry this colour by way of the body.
fn connection_wavelengths(body: u32, lobe: u32, color: vec3f) -> u32 {
  @if(GLASS) if lobe == TRANSMISSION {
    return glass_wavelengths(materials[body].glass, color);
  }
  return 1u << D_LINE;
}

fn solve_connections(query: ConnectionQuery) -> Connections {
  var found: Connections;
  @if(GLASS) if query.lobe == TRANSMISSION {
    found.refractions = glass_solve(query.body, query.wavelength, query.source, query.receiver.point);
    found.mask = glass_slots(found.refractions.paths);
    return found;
  }
  found.reflections = shape_solve(query.body, query.source, query.receiver);
  found.mask = found.reflections.mask;
  return found;
}

// Connection `k`, with the body's colour in its irradiance. It has had no shadow test.
fn connection_at(query: ConnectionQuery, found: Connections, k: u32) -> Connection {
  @if(GLASS) if query.lobe == TRANSMISSION {
    return glass_connection(query.body, query.source, query.receiver, query.blur, found.refractions, k);
  }
  var connection = shape_reflection(query.body, query.source, query.receiver, found.reflections, k);
  connection.irradiance *= material_reflectance(connection);
  return connection;
}
