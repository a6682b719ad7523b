// Stops early on a Node that vite cannot run on. Plain, old JavaScript, so that any Node gets this far.

const [major, minor] = process.versions.node.split('.').map(Number);

if (!((major === 20 && minor >= 19) || (major === 22 && minor >= 12) || major > 22)) {
  console.error(
    `Alhazen needs Node 22.12 or later, or Node 20 from 20.19 on. This is Node ${process.versions.node}. Install a current one from https://nodejs.org.`,
  );
  process.exit(1);
}
