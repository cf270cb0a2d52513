export { plainRunEnd } from "./plain-rows";
export { columnShape } from "./shapes";
