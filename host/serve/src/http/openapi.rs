//! The OpenAPI document, from the catalogue.

use crate::{Service, schema};
use serde_json::{Map, Value, json};

pub fn document(service: &Service) -> Value {
    let text = |help: &str| json!({"type": "string", "description": help});
    let of_script = |fields: Value, required: &str| {
        schema::object(fields.as_object().cloned().unwrap_or_default(), vec![required.into()])
    };
    let scripts = [
        (
            "eval".to_owned(),
            "Evaluate Rhai code".to_owned(),
            of_script(json!({"code": text("The code"), "index": schema::index()}), "code"),
        ),
        (
            "run".to_owned(),
            "Run a recipe".to_owned(),
            of_script(
                json!({"recipe": text("Its name"), "arguments": {"type": "object"}, "index": schema::index()}),
                "recipe",
            ),
        ),
    ];
    let operations = inquest_ops::entries()
        .iter()
        .map(|entry| (entry.function_name(), entry.operation.about.to_owned(), schema::of_entry(entry)));
    let as_json = |description: &str, schema: Value| json!({"description": description, "content": {"application/json": {"schema": schema}}});
    let named = |name: &str| json!({"$ref": format!("#/components/schemas/{name}")});

    let mut paths = Map::new();
    for (name, about, schema) in operations.chain(scripts).filter(|(name, ..)| service.offers(name)) {
        let mut post = json!({
            "operationId": name,
            "summary": about,
            "requestBody": as_json("The arguments, named as the command's flags are", schema),
            "responses": {"200": as_json("The answer", named("Answer")), "default": as_json("A refusal", named("Error"))},
        });
        if name == "claim_chart" {
            let endings: Vec<_> = super::DOCUMENTS.iter().map(|(ending, _)| ending).collect();
            post["parameters"] = json!([{"name": "as", "in": "query", "description": "Answer with the chart as a file", "schema": {"enum": endings}}]);
        }
        paths.insert(format!("/api/{name}"), json!({"post": post}));
    }
    let health = as_json("It is up", json!({"type": "object", "properties": {"status": {"const": "ok"}}}));
    paths.insert(
        "/health".into(),
        json!({"get": {"operationId": "health", "security": [], "responses": {"200": health}}}),
    );
    let lines = |help: &str| json!({"type": "array", "items": {"type": "string"}, "description": help});
    json!({
        "openapi": "3.1.0",
        "info": {"title": "Inquest", "version": env!("CARGO_PKG_VERSION")},
        "paths": paths,
        "security": [{}, {"token": []}],
        "components": {
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
            "schemas": {
                "Answer": {
                    "type": "object",
                    "description": "What the command prints with --json. A script's value is in `value`.",
                    "properties": {
                        "total": {"type": "integer", "description": "Of a listing: how many results there are, shown or not"},
                        "results": {"type": "array", "items": {"type": "object"}},
                        "remarks": lines("What was left out, and what to try next"),
                        "printed": lines("By a script"),
                    },
                },
                "Error": {"type": "object", "required": ["error"], "properties": {"error": text("The cause, and the remedy")}},
            },
        },
    })
}
