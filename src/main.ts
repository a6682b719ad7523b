import { Renderer } from './render/renderer.ts';
import { framed, OPENING_SCENE } from './scene/presets.ts';
import { SceneStore } from './scene/store.ts';
import { mountAnimation } from './ui/animation.ts';
import { showBenchmark } from './ui/benchmark-dialog.ts';
import { byId, windowAspect } from './ui/dom.ts';
import { mountDrift } from './ui/drift.ts';
import { showEarlierScenes } from './ui/earlier-dialog.ts';
import { Editor } from './ui/editor.ts';
import { mountEmbed } from './ui/embed.ts';
import { Environments } from './ui/environments.ts';
import { mountExport } from './ui/export-dialog.ts';
import { mountFiles, saveFile } from './ui/files.ts';
import { mountGallery } from './ui/gallery.ts';
import { offerLightScene } from './ui/halt.ts';
import { mountHandles } from './ui/handles.ts';
import { mountInspector, selectInspected } from './ui/inspector/inspector.ts';
import { mountKeyboard } from './ui/keyboard.ts';
import { mountLinks } from './ui/links.ts';
import { warn } from './ui/notices.ts';
import { pageApi } from './ui/page-api.ts';
import { mountPanel } from './ui/panel/panel.ts';
import { keepStored, storedScene } from './ui/persistence.ts';
import { mountPointer } from './ui/pointer.ts';
import { showRecording } from './ui/recording.ts';
import { mountSceneNotices } from './ui/scene-notices.ts';
import { mountSplit } from './ui/split.ts';
import { mountToolbar } from './ui/toolbar.ts';
import { mountTurning } from './ui/turning.ts';
import { mountWaiting } from './ui/waiting.ts';

const query = new URLSearchParams(location.search);
// An embed leaves the visitor's own scene alone.
const isEmbed = query.has('embed');
const canvas = byId<HTMLCanvasElement>('picture');
const stored = isEmbed ? undefined : storedScene();
const store = new SceneStore(stored?.scene ?? framed(OPENING_SCENE, windowAspect()), stored?.isVisit ?? true);
const editor = new Editor(store, canvas);
const isFirstVisit = !stored && !location.hash && !isEmbed;
// A first visit has a sphere selected, so that its handles show and its radius is one slider away.
if (isFirstVisit) editor.active = 'body';
const drift = mountDrift(store);
const environments = new Environments(store, () => renderer.redraw());
const links = mountLinks(editor, environments, isEmbed);
const waiting = mountWaiting(store, links.followed);

const renderer: Renderer = new Renderer(canvas, store, (image) => environments.library.map(image), {
  progress(done) {
    waiting.end();
    byId<HTMLProgressElement>('refinement').value = done;
  },
  presenting: () => editor.catchUp(),
  compiling: waiting.compiling,
  warning: warn,
  halted(resume) {
    waiting.end();
    drift.stop();
    offerLightScene(store, () => saveFile(store.scene, environments), resume);
  },
  failed(message) {
    waiting.end();
    drift.stop();
    byId('fault-message').textContent = message;
    byId('fault').hidden = false;
    document.body.classList.add('stopped');
    openInspector();
  },
});

/** All that an embed lacks. Returns the function that folds the panel out of the way. */
function mountControls(): (folded: boolean) => void {
  keepStored(store);
  mountGallery(editor);
  mountTurning(store);
  mountFiles(environments);
  const showExport = mountExport(store, renderer);
  return mountPanel(editor, {
    save: () => saveFile(store.scene, environments),
    showEarlier: () => showEarlierScenes(store),
    exportPng: () => showExport('png'),
    exportClip: () => showExport('clip'),
    copyEmbed: links.copyEmbed,
    benchmark: () => showBenchmark(renderer, () => import('../bench/suite.ts')),
  });
}

if (isEmbed) mountEmbed(store, renderer, links);
const foldPanel = isEmbed ? () => undefined : mountControls();
mountToolbar(editor);
mountPointer(editor);
mountKeyboard(editor);
mountSplit(editor);
mountAnimation(editor);
mountHandles(editor, mountSceneNotices(editor));
const openInspector = mountInspector(editor, renderer, foldPanel);

links.followed
  .then(() => {
    if (query.has('inspect')) {
      selectInspected(editor, query.get('inspect') ?? '');
      openInspector();
    }
    return renderer.shown(0, { withImage: false });
  })
  .then(
    () => {
      window.alhazen = pageApi(store, renderer, environments, drift.stop);
      if (isFirstVisit) drift.start(renderer);
    },
    // There was no first picture, and the page already says why.
    showRecording,
  );
