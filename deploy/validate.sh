#!/bin/sh
# Checks the Kubernetes manifests against their API schemas, and lints the Dockerfile.
# It needs kubectl and npm, but no cluster and no Docker engine.
set -eu
deploy=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

npm install --prefix . --silent --ignore-scripts --no-audit \
  kubernetes-models@5.1.0 @kubernetes-models/keda@2.0.0 dockerfile-utils@0.16.3 yaml@2
node_modules/.bin/dockerfile-utils lint "$deploy/Dockerfile"
kubectl kustomize "$deploy/kubernetes" >all.yaml
node --input-type=module <<'SCRIPT'
import { readFileSync } from "node:fs";
import { parseAllDocuments } from "yaml";

const packages = { "keda.sh/v1alpha1": "@kubernetes-models/keda" };
for (const document of parseAllDocuments(readFileSync("all.yaml", "utf8"))) {
  const { apiVersion, kind, ...rest } = document.toJS();
  const models = await import(`${packages[apiVersion] ?? "kubernetes-models"}/${apiVersion}/${kind}`);
  new models[kind](rest).validate();
  console.log(`${kind} is valid`);
}
SCRIPT
