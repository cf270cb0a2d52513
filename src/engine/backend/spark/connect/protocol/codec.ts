import protobuf from "protobufjs/light.js";
import type { Message, Type } from "./declare.js";

/** How deep Spark lets messages nest. */
const MAX_DEPTH = 1024;

const root = new protobuf.Root();

/** Gives protobufjs a type and all that it refers to, and returns its name there. */
function register(type: Type<unknown>): string {
  if ("element" in type) return register(type.element);
  if (type.kind === "scalar") return type.name;
  const name = type.name.replaceAll(".", "_");
  if (root.get(name) !== null) return name;
  if (type.kind === "enum") {
    root.add(new protobuf.Enum(name, { ...type.numbers }));
    return name;
  }
  const reflected = new protobuf.Type(name);
  root.add(reflected);
  for (const [field, [number, of]] of Object.entries(type.fields())) {
    const rule = of.kind === "list" ? "repeated" : undefined;
    reflected.add(
      of.kind === "map"
        ? new protobuf.MapField(field, number, "string", register(of))
        : new protobuf.Field(field, number, register(of), rule, undefined, { packed: true }),
    );
  }
  return name;
}

function reflect(type: Message<unknown>): protobuf.Type {
  const name = register(type);
  return root.resolveAll().lookupType(name);
}

/** protobufjs has one limit for the whole process, too low for plans, so we put it back after. */
function deeply<A>(run: () => A): A {
  const { util, Reader } = protobuf;
  const limits = [util.recursionLimit, Reader.recursionLimit] as const;
  util.recursionLimit = Reader.recursionLimit = MAX_DEPTH;
  try {
    return run();
  } finally {
    [util.recursionLimit, Reader.recursionLimit] = limits;
  }
}

/** Writes every field that is set, even to zero, as a member of a `oneof` needs. */
export function encode<A extends object>(type: Message<A>, value: NoInfer<A>): Buffer {
  const reflected = reflect(type);
  const written = deeply(() => reflected.encode(reflected.fromObject(value)).finish());
  return Buffer.from(written.buffer, written.byteOffset, written.byteLength);
}

/** Skips the fields that are not declared. */
export function decode<A>(type: Message<A>, data: Uint8Array): A {
  const reflected = reflect(type);
  return deeply(
    () => reflected.toObject(reflected.decode(data), { longs: BigInt, enums: String }) as A,
  );
}
