import { MlCommand } from "../../mllib/protocol.js";
import { bool, message, string, type Value } from "./declare.js";
import { CachedRemoteRelation, Relation } from "./relation.js";

const CreateView = message("CreateDataFrameViewCommand", () => ({
  input: [1, Relation],
  name: [2, string],
  replace: [4, bool],
}));

const Checkpoint = message("CheckpointCommand", () => ({
  relation: [1, Relation],
  local: [2, bool],
  eager: [3, bool],
}));

export const Command = message("Command", () => ({
  createDataframeView: [3, CreateView],
  sqlCommand: [5, message("SqlCommand", () => ({ input: [6, Relation] }))],
  checkpointCommand: [14, Checkpoint],
  removeCachedRemoteRelationCommand: [
    15,
    message("RemoveCachedRemoteRelationCommand", () => ({ relation: [1, CachedRemoteRelation] })),
  ],
  mlCommand: [17, MlCommand],
}));
export type Command = Value<typeof Command>;

/** What a server runs: a relation or a command. */
export const Plan = message("Plan", () => ({ root: [1, Relation], command: [2, Command] }));
export type Plan = Value<typeof Plan>;
