import { execFileSync } from "node:child_process";
import { beforeAll, expect, it } from "vitest";
import { service } from "../../src/engine/backend/spark/connect/protocol/service.js";
import { sparkPython } from "../support/spark-server.js";

const modules = import.meta.glob("../../src/engine/backend/spark/connect/protocol/*.ts", {
  eager: true,
});

/** Every message and enum that the protocol's files export, or that those refer to. */
function declarations() {
  const found = new Map();
  const visit = (type) => {
    if (type?.element) return visit(type.element);
    if (!["message", "enum"].includes(type?.kind)) return;
    const fields = Object.entries(type.fields?.() ?? {});
    const declaration = {
      name: type.name,
      members:
        type.numbers ??
        Object.fromEntries(fields.map(([name, [number, of]]) => [name, [number, spelling(of)]])),
    };
    const key = JSON.stringify(declaration);
    if (found.has(key)) return;
    found.set(key, declaration);
    for (const [, [, of]] of fields) visit(of);
  };
  for (const exported of Object.values(modules)) Object.values(exported).forEach(visit);
  for (const { request, response } of Object.values(service)) [request, response].forEach(visit);
  return [...found.values()];
}

const spelling = (type) => (type.element ? `${type.kind}<${spelling(type.element)}>` : type.name);

const describeInPython = `
import json, sys
import pyspark.sql.connect.proto
from google.protobuf import descriptor_pool
from google.protobuf.descriptor_pb2 import FieldDescriptorProto
from google.rpc import error_details_pb2, status_pb2

pool = descriptor_pool.Default()

def element(field):
    named = field.message_type or field.enum_type
    return named.full_name if named else FieldDescriptorProto.Type.Name(field.type)[5:].lower()

def spelling(field):
    if field.message_type and field.message_type.GetOptions().map_entry:
        key, value = map(element, field.message_type.fields)
        return f"map<{value}>" if key == "string" else f"map<{key}, {value}>"
    return f"list<{element(field)}>" if field.is_repeated else element(field)

def members(name):
    try:
        return {f.json_name: [f.number, spelling(f)] for f in pool.FindMessageTypeByName(name).fields}
    except KeyError:
        return {value.name: value.number for value in pool.FindEnumTypeByName(name).values}

service = pool.FindServiceByName("spark.connect.SparkConnectService")
json.dump({
    "types": {name: members(name) for name in json.load(sys.stdin)},
    "methods": {
        f"/{service.full_name}/{m.name}": [m.input_type.full_name, m.output_type.full_name]
        for m in service.methods
    },
}, sys.stdout)
`;

const declared = declarations();
let pyspark;

beforeAll(async () => {
  const input = JSON.stringify(declared.map(({ name }) => name));
  pyspark = JSON.parse(execFileSync(await sparkPython(), ["-c", describeInPython], { input }));
});

it("declares each field with the number and the type that pyspark has for it", () => {
  expect(declared.map(({ name }) => name)).toEqual(
    expect.arrayContaining(["spark.connect.DataType.UDT", "google.rpc.RetryInfo"]),
  );
  for (const { name, members } of declared) {
    expect.soft(pyspark.types[name], name).toMatchObject(members);
  }
});

it("declares each call with pyspark's request and response", () => {
  for (const { path, request, response } of Object.values(service)) {
    expect.soft([request.name, response.name], path).toEqual(pyspark.methods[path]);
  }
});
