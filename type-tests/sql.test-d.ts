import { expectError, expectType } from "tsd";
import { type DataFrame, f, type Session, type UntypedColumn } from "typedset";

declare const session: Session;

expectType<DataFrame>(session.sql("SELECT :a", { params: { a: 1 } }));
expectType<DataFrame>(session.sql("SELECT ?", { params: [1] }).selectExpr("*", "1 AS one"));
expectType<UntypedColumn>(f.expr("a + 1"));

expectError(session.sql("SELECT ?", { params: 1 }));
expectError(session.sql("SELECT :a", { a: 1 }));
expectError(session.sql("SELECT 1").selectExpr(f.col("a")));
