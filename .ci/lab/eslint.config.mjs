import js from "@eslint/js";

export default [js.configs.recommended, { rules: { "no-undef": "off" } }]; // tsc checks that, and knows the globals
