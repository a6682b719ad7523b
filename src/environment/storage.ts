// Users' image files in IndexedDB, under their ids.

import { createStore, delMany, get, set, update } from 'idb-keyval';

/** Files can be hundreds of megabytes, so only this many of those last used are kept. */
const MOST_FILES = 16;
/** The key of the list of ids, latest first. */
const RECENT = 'recent';

const DATABASE = createStore('alhazen', 'images');

async function markUsed(id: string): Promise<void> {
  let dropped: string[] = [];
  const promote = (ids: string[] = []): string[] => {
    const ordered = [id, ...ids.filter((other) => other !== id)];
    dropped = ordered.slice(MOST_FILES);
    return ordered.slice(0, MOST_FILES);
  };
  await update(RECENT, promote, DATABASE);
  await delMany(dropped, DATABASE);
}

export async function storeFile(id: string, file: Blob): Promise<void> {
  await set(id, file, DATABASE);
  await markUsed(id);
}

/** Undefined if it is not there, or if storage is switched off. */
export async function storedFile(id: string): Promise<Blob | undefined> {
  let file: Blob | undefined;
  try {
    file = await get<Blob>(id, DATABASE);
    if (file) await markUsed(id);
  } catch {
    // A full disk can refuse the mark and still give the file.
  }
  return file;
}
