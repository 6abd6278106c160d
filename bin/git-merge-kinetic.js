#!/usr/bin/env node
require("./launch.js")("strategy.cjs", 2);
