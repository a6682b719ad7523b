// Scenes coming in and going out as links, and as the HTML that embeds one.

import { fragmentToScene, sceneToFragment } from '../scene/link.ts';
import { byId, html, windowAspect } from './dom.ts';
import type { Editor } from './editor.ts';
import { type Environments, usersImageOf } from './environments.ts';
import { inform, messageOf, warn } from './notices.ts';

const WITHOUT_IMAGE =
  'A link cannot carry your image, so it opens under a sky fitted to it. Save the scene to pass the image on.';

export interface Links {
  /** Resolves once the link that the page was opened with has been followed. */
  followed: Promise<void>;
  /** The address of the current scene, with this query. */
  addressOf(query: string): Promise<string>;
  copyEmbed(): Promise<void>;
}

/** Tells whether the browser allowed it. Safari allows a write only within the click itself, so this takes a promise. */
async function copy(text: Promise<string>): Promise<boolean> {
  try {
    const blob = text.then((value) => new Blob([value], { type: 'text/plain' }));
    await navigator.clipboard.write([new ClipboardItem({ 'text/plain': blob })]);
    return true;
  } catch {
    return false;
  }
}

/** An embed has nothing but its address to keep its scene in, so it `keepsAddress` through any edit. */
export function mountLinks(editor: Editor, environments: Environments, keepsAddress: boolean): Links {
  const { store } = editor;
  const setFragment = (fragment: string): void =>
    history.replaceState(null, '', location.pathname + location.search + fragment);
  /** The scene that the address stands for, as JSON. */
  let linked: string | undefined;

  const follow = async (): Promise<void> => {
    const { hash } = location;
    try {
      const scene = await fragmentToScene(hash, windowAspect());
      if (!scene || hash !== location.hash) return;
      linked = JSON.stringify(scene);
      editor.visit(scene);
    } catch (error) {
      warn(`The link did not open. ${messageOf(error)}`, 'open');
    }
  };
  addEventListener('hashchange', follow);
  // An address that no longer stands for the scene would win over the edits at the next reload.
  store.subscribe(() => {
    if (!keepsAddress && location.hash && JSON.stringify(store.scene) !== linked) setFragment('');
  });

  const addressOf = async (query: string): Promise<string> => {
    const fragment = await sceneToFragment(await environments.forLink(store.scene), windowAspect());
    return new URL(location.pathname + query + fragment, location.href).href;
  };
  const tellCopied = (message: string, isWhole: boolean): void =>
    isWhole ? inform(message) : warn(`${message} ${WITHOUT_IMAGE}`);

  byId('copy-link').addEventListener('click', async () => {
    const { scene } = store;
    const [isWhole, link] = [usersImageOf(scene) === undefined, addressOf('')];
    const showInAddress = async (): Promise<void> => {
      const { hash } = new URL(await link);
      linked = JSON.stringify(scene);
      if (scene === store.scene) setFragment(hash);
    };
    // A link without the image stays out of the address, where it would win over the image at the next reload.
    if (isWhole) void showInAddress();
    if (await copy(link))
      return tellCopied(`The link is copied.${isWhole ? ' It holds the whole scene.' : ''}`, isWhole);
    await showInAddress();
    tellCopied('The browser did not allow copying. The link is in the address bar.', isWhole);
  });

  const copyEmbed = async (): Promise<void> => {
    const frameFor = (src: string): string =>
      html('iframe', {
        src,
        width: 640,
        height: 360,
        title: 'A ray-traced scene',
        loading: 'lazy',
        style: 'border: 0; max-width: 100%',
      }).outerHTML;
    const code = addressOf('?embed').then(frameFor);
    if (await copy(code)) tellCopied('The HTML of an iframe is copied.', usersImageOf(store.scene) === undefined);
    else prompt('The browser did not allow copying. This is the HTML:', await code);
  };
  return { followed: follow(), addressOf, copyEmbed };
}
