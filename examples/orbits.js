// From two TLEs to a track of specular points. The orbits are made up, and are like those of GPS and CYGNSS.

import { egm96 } from 'alhazen/geoid';
import { specularPlace } from 'alhazen/planet';
import { eciToEcf, gstime, propagate, twoline2satrec } from 'satellite.js';

const transmitter = twoline2satrec(
  '1 99001U 26001A   26182.50000000  .00000000  00000+0  00000+0 0  9990',
  '2 99001  55.0000 100.0000 0001000   0.0000  30.0000  2.00560000    10',
);
const receiver = twoline2satrec(
  '1 99002U 26002A   26182.50000000  .00000000  00000+0  00000+0 0  9992',
  '2 99002  35.0000 110.0000 0001000   0.0000   0.0000 15.15000000    16',
);

/** satellite.js gives kilometres in an inertial frame. Alhazen takes metres in a frame that turns with the Earth. */
function positionAt(satellite, time) {
  const { x, y, z } = eciToEcf(propagate(satellite, time).position, gstime(time));
  return [1000 * x, 1000 * y, 1000 * z];
}

for (let minute = 0; minute <= 40; minute += 10) {
  const time = new Date(Date.UTC(2026, 6, 1, 12, minute));
  const echo = specularPlace(positionAt(transmitter, time), positionAt(receiver, time), { surfaceHeight: egm96 });
  console.log(time.toISOString(), echo ? `${echo.latitude.toFixed(3)} ${echo.longitude.toFixed(3)}` : 'hidden');
}
