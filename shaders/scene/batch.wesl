// The part of a stage that one dispatch does. A stage has so many items: paths, blocks, glints or photons. Where their
// results need memory, the items go in rounds, and each has a slot of that memory for the length of its round.

const BATCH_WORKGROUP = 64u;

struct Batch {
  // The number of the first item, and how many there are.
  first: u32,
  count: u32,
  // The first item's slot, and the number of slots in the round.
  first_slot: u32,
  slots: u32,
  // 1 if only some of the batch's paths are to be followed, which are then in the list of film/active.wesl.
  is_sparse: u32,
}

@group(0) @binding(13) var<uniform> batch: Batch;
