import { caller } from "./caller.js";
import { list, message, string } from "./declare.js";

const KeyValue = message("KeyValue", () => ({ key: [1, string], value: [2, string] }));

const Operation = message("ConfigRequest.Operation", () => ({
  set: [1, message("ConfigRequest.Set", () => ({ pairs: [1, list(KeyValue)] }))],
  getOption: [4, message("ConfigRequest.GetOption", () => ({ keys: [1, list(string)] }))],
}));

export const ConfigRequest = message("ConfigRequest", () => ({
  ...caller(4, 8),
  operation: [3, Operation],
}));

export const ConfigResponse = message("ConfigResponse", () => ({
  pairs: [2, list(KeyValue)],
  serverSideSessionId: [4, string],
}));
