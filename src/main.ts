import { Renderer } from './render/renderer.ts';
import { framed, OPENING_SCENE } from './scene/presets.ts';
import { SceneStore } from './scene/store.ts';
import { mountAnimation } from './ui/animation.ts';
import { showBenchmark } from './ui/benchmark-dialog.ts';
import { byId, windowAspect } from './ui/dom.ts';
import { mountDrift } from './ui/drift.ts';
import { Editor } from './ui/editor.ts';
import { Environments } from './ui/environments.ts';
import { mountExport } from './ui/export-dialog.ts';
import { mountGallery } from './ui/gallery.ts';
import { offerLightScene } from './ui/halt.ts';
import { mountHandles } from './ui/handles.ts';
import { mountInspector } from './ui/inspector/inspector.ts';
import { mountKeyboard } from './ui/keyboard.ts';
import { warn } from './ui/notices.ts';
import { pageApi } from './ui/page-api.ts';
import { mountPanel } from './ui/panel/panel.ts';
import { keepStored, storedScene } from './ui/persistence.ts';
import { mountPointer } from './ui/pointer.ts';
import { showRecording } from './ui/recording.ts';
import { mountSceneNotices } from './ui/scene-notices.ts';
import { mountFiles, mountLinks, saveFile } from './ui/sharing.ts';
import { mountSplit } from './ui/split.ts';
import { mountToolbar } from './ui/toolbar.ts';
import { mountWaiting } from './ui/waiting.ts';

const canvas = byId<HTMLCanvasElement>('picture');
const stored = storedScene();
const store = new SceneStore(stored ?? framed(OPENING_SCENE, windowAspect()));
const editor = new Editor(store, canvas);
const isFirstVisit = !stored && !location.hash;
// A first visit has a sphere selected, so that its handles show and its radius is one slider away.
if (isFirstVisit) editor.active = 'body';
const drift = mountDrift(store);
keepStored(store);
const environments = new Environments(store, () => renderer.redraw());
const linkFollowed = mountLinks(store, environments);
const waiting = mountWaiting(store, linkFollowed);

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

mountGallery(editor);
mountToolbar(editor);
mountPointer(editor);
mountKeyboard(editor);
mountSplit(editor);
mountAnimation(editor);
mountFiles(environments);
const foldPanel = mountPanel(editor, {
  save: () => saveFile(store.scene, environments),
  exportPng: mountExport(store, renderer),
  benchmark: () => showBenchmark(renderer, () => import('../bench/suite.ts')),
});
mountHandles(editor, mountSceneNotices(editor));
const openInspector = mountInspector(editor, renderer, foldPanel);

linkFollowed
  .then(() => renderer.shown(0, { withImage: false }))
  .then(
    () => {
      window.alhazen = pageApi(store, renderer, environments, drift.stop);
      if (isFirstVisit) drift.start(renderer);
    },
    // There was no first picture, and the page already says why.
    showRecording,
  );
