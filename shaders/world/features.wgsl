// A pipeline leaves out the features that it sets to false: see src/render/world/features.ts.
// A block whose condition starts with such a feature is not even compiled.

override MIRRORED_LIGHT = true;
override SPHERES = true;
override SHELLS = true;
// A sky or a floor. A planet in space has neither.
override SCENERY = true;
override SHINY_FLOOR = true;
// Lights that are not distant: points, lamps and spots.
override NEAR_LIGHTS = true;
override SIZED_LIGHTS = true;
// Sized lights that can cast wide penumbras, or touch what they light.
override LAMPS = true;
override HAZE = true;
override PLANETS = true;
override PAPER = true;
// So many lights and bodies that a sketch may estimate some of their light.
override CROWD = true;
