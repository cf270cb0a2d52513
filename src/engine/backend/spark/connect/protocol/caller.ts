import { message, string, type Type } from "./declare.js";

const UserContext = message("UserContext", () => ({ userId: [1, string] }));

/** The fields by which a request names its session. Two of them differ in number by request. */
export const caller = (
  clientType: number,
  serverSession: number,
): {
  sessionId: [number, Type<string>];
  userContext: [number, typeof UserContext];
  clientType: [number, Type<string>];
  clientObservedServerSideSessionId: [number, Type<string>];
} => ({
  sessionId: [1, string],
  userContext: [2, UserContext],
  clientType: [clientType, string],
  clientObservedServerSideSessionId: [serverSession, string],
});

export const ReleaseSessionRequest = message("ReleaseSessionRequest", () => ({
  sessionId: [1, string],
  userContext: [2, UserContext],
  clientType: [3, string],
}));
