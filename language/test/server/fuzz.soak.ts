import { fuzzRequests } from "./fuzz";

suite("the language server on damaged documents, at length", () => fuzzRequests(100));
