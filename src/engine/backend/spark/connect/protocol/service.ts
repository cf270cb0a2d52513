import { AnalyzePlanRequest, AnalyzePlanResponse } from "./analysis.js";
import {
  AddArtifactsRequest,
  AddArtifactsResponse,
  ArtifactStatusesRequest,
  ArtifactStatusesResponse,
} from "./artifacts.js";
import { ReleaseSessionRequest } from "./caller.js";
import { ConfigRequest, ConfigResponse } from "./config.js";
import { marker, type Message } from "./declare.js";
import {
  ExecutePlanRequest,
  ExecutePlanResponse,
  InterruptRequest,
  InterruptResponse,
  ReattachExecuteRequest,
  ReleaseExecuteRequest,
} from "./execution.js";
import { FetchErrorDetailsRequest, FetchErrorDetailsResponse } from "./failure.js";

export interface Method<Request, Response> {
  readonly path: string;
  readonly request: Message<Request>;
  readonly response: Message<Response>;
}

const method = <Request, Response>(
  name: string,
  request: Message<Request>,
  response: Message<Response>,
): Method<Request, Response> => ({
  path: `/spark.connect.SparkConnectService/${name}`,
  request,
  response,
});

export const service = {
  executePlan: method("ExecutePlan", ExecutePlanRequest, ExecutePlanResponse),
  reattachExecute: method("ReattachExecute", ReattachExecuteRequest, ExecutePlanResponse),
  releaseExecute: method("ReleaseExecute", ReleaseExecuteRequest, marker("ReleaseExecuteResponse")),
  interrupt: method("Interrupt", InterruptRequest, InterruptResponse),
  analyzePlan: method("AnalyzePlan", AnalyzePlanRequest, AnalyzePlanResponse),
  config: method("Config", ConfigRequest, ConfigResponse),
  addArtifacts: method("AddArtifacts", AddArtifactsRequest, AddArtifactsResponse),
  artifactStatus: method("ArtifactStatus", ArtifactStatusesRequest, ArtifactStatusesResponse),
  fetchErrorDetails: method(
    "FetchErrorDetails",
    FetchErrorDetailsRequest,
    FetchErrorDetailsResponse,
  ),
  releaseSession: method("ReleaseSession", ReleaseSessionRequest, marker("ReleaseSessionResponse")),
};
