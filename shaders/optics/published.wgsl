// What `alhazen/wgsl` publishes.

import './radiometry.wgsl';
import './shell.wgsl';
