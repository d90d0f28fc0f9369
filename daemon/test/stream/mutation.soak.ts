import { mutationSuite } from "./mutation";

mutationSuite(10_000);
