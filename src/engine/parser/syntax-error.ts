import { AnalysisError } from "../errors/errors.js";
import { pointAt, type SourcePosition } from "../plan/source-position.js";

export const syntaxError = (
  message: string,
  at: SourcePosition,
  errorClass = "PARSE_SYNTAX_ERROR",
): AnalysisError => new AnalysisError({ errorClass, message: pointAt(message, at) });
