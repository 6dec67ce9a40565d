/** Shortest ways on the WGS 84 ellipsoid. Positions are [longitude, latitude] in degrees. */

/** @typedef {[number, number]} Position */

const RADIUS_M = 6378137;
const FLATTENING = 1 / 298.257223563;
const HALF_MERIDIAN_M = 20003931.459;
const RADIANS = Math.PI / 180;
const MAX_ITERATIONS = 200;
const { sin, cos, tan, atan, atan2, hypot } = Math;

/**
 * @param {Position} position
 * @returns {number[]} On the unit sphere.
 */
function toVector([lon, lat]) {
  return [cos(lat * RADIANS) * cos(lon * RADIANS), cos(lat * RADIANS) * sin(lon * RADIANS), sin(lat * RADIANS)];
}

/** @type {(a: number[], b: number[]) => number} */
const angleBetween = (a, b) => 2 * atan2(hypot(...a.map((x, i) => x - b[i])), hypot(...a.map((x, i) => x + b[i])));

/**
 * Return the length of the geodesic, by Vincenty's inverse method (Survey Review 23, 1975).
 * Between nearly opposite points it does not converge, and a sphere stands in, within 0.2 %.
 * @param {Position} from
 * @param {Position} to
 */
export function distanceM(from, to) {
  const [u1, u2] = [from, to].map(([, lat]) => atan((1 - FLATTENING) * tan(lat * RADIANS)));
  const apart = (to[0] - from[0]) * RADIANS;
  let lambda = apart;
  for (let turn = 0; turn < MAX_ITERATIONS; turn += 1) {
    const sinSigma = hypot(cos(u2) * sin(lambda), cos(u1) * sin(u2) - sin(u1) * cos(u2) * cos(lambda));
    if (!sinSigma) break;
    const cosSigma = sin(u1) * sin(u2) + cos(u1) * cos(u2) * cos(lambda);
    const sigma = atan2(sinSigma, cosSigma);
    const sinAlpha = (cos(u1) * cos(u2) * sin(lambda)) / sinSigma;
    const cos2Alpha = 1 - sinAlpha ** 2;
    const cosMid = cos2Alpha ? cosSigma - (2 * sin(u1) * sin(u2)) / cos2Alpha : 0;
    const c = (FLATTENING / 16) * cos2Alpha * (4 + FLATTENING * (4 - 3 * cos2Alpha));
    const before = lambda;
    lambda = apart + (1 - c) * FLATTENING * sinAlpha * (sigma + c * sinSigma * (cosMid + c * cosSigma * (2 * cosMid ** 2 - 1)));
    if (Math.abs(lambda - before) > 1e-12) continue;
    const k = cos2Alpha * ((1 - FLATTENING) ** -2 - 1);
    const a = 1 + (k / 16384) * (4096 + k * (-768 + k * (320 - 175 * k)));
    const b = (k / 1024) * (256 + k * (-128 + k * (74 - 47 * k)));
    const inner = cosSigma * (2 * cosMid ** 2 - 1) - (b / 6) * cosMid * (4 * sinSigma ** 2 - 3) * (4 * cosMid ** 2 - 3);
    return RADIUS_M * (1 - FLATTENING) * a * (sigma - b * sinSigma * (cosMid + (b / 4) * inner));
  }
  return (angleBetween(toVector(from), toVector(to)) / Math.PI) * HALF_MERIDIAN_M;
}

/**
 * Return a line along great circles through the positions, for drawing. It runs on past 180°.
 * @param {Position[]} positions
 */
export function greatCircles(positions) {
  const line = positions.slice(0, 1);
  positions.slice(1).forEach((to, index) => {
    const [a, b] = [toVector(positions[index]), toVector(to)];
    const angle = angleBetween(a, b);
    const steps = Math.ceil(angle / RADIANS / 0.5);
    for (let step = 1; step <= steps; step += 1) {
      const [x, y, z] = a.map((_, i) => a[i] * sin(angle * (1 - step / steps)) + b[i] * sin((angle * step) / steps));
      const lon = atan2(y, x) / RADIANS;
      line.push([lon + 360 * Math.round((line[line.length - 1][0] - lon) / 360), atan2(z, hypot(x, y)) / RADIANS]);
    }
  });
  return line;
}
