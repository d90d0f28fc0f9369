import { mutationSuite } from "./mutation";

mutationSuite(50);
