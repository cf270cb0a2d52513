export { absorbPanel, loadPanel } from "./householder";
export { logisticSlopes, softmaxSlopes, squaredSlopes } from "./losses";
export { addScores, multiplySlopes } from "./products";
export { sum } from "./columns";
