// `explain` lists the tags' names at run time, which makes a bundler build an object of all the
// module's exports. Through this module that object lands in the command's code. Taken from the
// codec's own module, it would add a kilobyte to every bundle that only decodes.
export * from "../../etf/tags.js";
