import { fuzzRequests } from "./fuzz";

suite("the language server on damaged documents", () => fuzzRequests(3));
