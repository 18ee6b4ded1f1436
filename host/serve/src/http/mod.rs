//! The HTTP server: `/api/OPERATION`, `/mcp`, and the viewer's files.

mod guard;
mod openapi;

use crate::error::SHORTEST_TOKEN;
use crate::mcp::Server;
use crate::{Error, Result, Service};
use axum::body::Body;
use axum::extract::{Request, State};
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_TYPE};
use axum::http::{HeaderValue, Method, StatusCode};
use axum::response::{IntoResponse, Response};
use clap::Args;
use guard::{Guard, Refusal};
use inquest_console::nearest;
use inquest_ops::Entry;
use inquest_results::{Render, Report};
use rmcp::transport::streamable_http_server::session::never::NeverSessionManager;
use rmcp::transport::{StreamableHttpServerConfig, StreamableHttpService};
use serde_json::{Map, Value, json};
use std::net::{IpAddr, Ipv4Addr, TcpListener};
use std::sync::Arc;

const LARGEST_REQUEST: usize = 4 << 20;

macro_rules! viewer {
    ($($name:literal)*) => { [$((concat!("/", $name), include_str!(concat!("../../viewer/", $name)))),*] };
}
const VIEWER: [(&str, &str); 12] = viewer!("index.html" "viewer.css" "icon.svg" "main.js" "api.js" "dom.js" "search.js" "source.js" "graph.js" "claim.js" "row.js" "findings.js");

/// What a chart can be had as.
const DOCUMENTS: [(&str, &str); 7] = [
    ("html", "text/html; charset=utf-8"),
    ("docx", "application/vnd.openxmlformats-officedocument.wordprocessingml.document"),
    ("pdf", "application/pdf"),
    ("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    ("md", "text/markdown; charset=utf-8"),
    ("csv", "text/csv; charset=utf-8"),
    ("txt", "text/plain; charset=utf-8"),
];

/// No page may load anything from elsewhere or turn text into markup, and no evidence may stay in a browser's cache.
const HEADERS: [(&str, &str); 5] = [
    (
        "content-security-policy",
        "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; \
         require-trusted-types-for 'script'",
    ),
    ("x-content-type-options", "nosniff"),
    ("cross-origin-resource-policy", "same-origin"),
    ("referrer-policy", "same-origin"),
    ("cache-control", "no-store"),
];

#[derive(Args, Debug)]
pub struct Listening {
    /// 0 takes any free port
    #[arg(long, value_name = "N", default_value_t = 7420)]
    port: u16,
    /// The address to listen on. Any but a loopback address needs a token
    #[arg(long, visible_alias = "bind", value_name = "ADDRESS", default_value = "127.0.0.1", value_parser = parse_address)]
    host: IpAddr,
    /// What clients must send as `Authorization: Bearer TOKEN`. Other users can see a flag, and not the variable
    #[arg(long, env = "INQUEST_TOKEN", hide_env_values = true)]
    token: Option<String>,
    /// Update the index whenever its sources change
    #[arg(long)]
    watch: bool,
}

fn parse_address(text: &str) -> Result<IpAddr, &'static str> {
    if text == "localhost" {
        Ok(Ipv4Addr::LOCALHOST.into())
    } else {
        text.parse().map_err(|_| "give an IP address, such as 0.0.0.0")
    }
}

struct Site {
    service: Arc<Service>,
    guard: Guard,
    mcp: StreamableHttpService<Server, NeverSessionManager>,
}

/// Until the user interrupts.
pub fn run(service: Service, Listening { port, host, token, watch }: Listening) -> Result<()> {
    let is_loopback = host.is_loopback();
    let token = token.filter(|token| !token.is_empty());
    let is_fit = |token: &String| token.len() >= SHORTEST_TOKEN && token.bytes().all(|byte| byte.is_ascii_graphic());
    match &token {
        None if !is_loopback => return Err(Error::NoToken { host }),
        Some(token) if !is_fit(token) => return Err(Error::WeakToken),
        _ => {}
    }
    let failed = |source| Error::CannotListen { host, port, source };
    let listener = TcpListener::bind((host, port)).map_err(failed)?;
    let address = listener.set_nonblocking(true).and_then(|()| listener.local_addr()).map_err(failed)?;
    service.build_if_absent()?;

    let service = Arc::new(service);
    let server = Server(service.clone());
    // The guard has checked the host already, and knows of the token.
    let config = StreamableHttpServerConfig::default()
        .with_legacy_session_mode(false)
        .with_json_response(true)
        .disable_allowed_hosts();
    let mcp = StreamableHttpService::new(move || Ok(server.clone()), Arc::default(), config);
    let site = Arc::new(Site { service: service.clone(), guard: Guard { is_loopback, token }, mcp });
    if watch {
        let service = service.clone();
        std::thread::spawn(move || {
            service.watch().map_err(|error| service.console().warn(&format!("not watching: {error}")))
        });
    }
    if !is_loopback {
        service
            .console()
            .warn("the connection is not encrypted; on a network that others share, use an SSH tunnel or a TLS proxy");
    }
    service
        .console()
        .note(&format!("Serving {} at http://{address}/ (MCP at /mcp). Ctrl-C stops.", service.describe()));
    crate::block_on(&service, async move {
        axum::serve(
            tokio::net::TcpListener::from_std(listener)?,
            axum::Router::new().fallback(respond).with_state(site),
        )
        .await
    })
}

async fn respond(State(site): State<Arc<Site>>, request: Request) -> Response {
    let mut response = route(&site, request)
        .await
        .unwrap_or_else(|(status, error)| (status, as_json(&json!({"error": error}))).into_response());
    for (name, value) in HEADERS {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

fn as_json(value: &Value) -> Response {
    ([(CONTENT_TYPE, "application/json")], value.to_string()).into_response()
}

async fn route(site: &Site, request: Request) -> Result<Response, Refusal> {
    site.guard.check_origin(request.headers())?;
    let path = if request.uri().path() == "/" { "/index.html".into() } else { request.uri().path().to_owned() };
    let asked = request.method().clone();
    let only = |method: Method| match asked == method || (method == Method::GET && asked == Method::HEAD) {
        true => Ok(()),
        false => Err((StatusCode::METHOD_NOT_ALLOWED, format!("{path} takes {method}"))),
    };
    // These hold no evidence, and the viewer must load before it can ask for the token.
    if let Some((name, text)) = VIEWER.iter().find(|(name, _)| *name == path) {
        let kinds = [(".html", "text/html"), (".css", "text/css"), (".svg", "image/svg+xml")];
        let kind = kinds.iter().find(|(ending, _)| name.ends_with(ending)).map_or("text/javascript", |(_, kind)| kind);
        return only(Method::GET).map(|()| ([(CONTENT_TYPE, format!("{kind}; charset=utf-8"))], *text).into_response());
    }
    if path == "/health" {
        return only(Method::GET).map(|()| as_json(&json!({"status": "ok", "version": env!("CARGO_PKG_VERSION")})));
    }
    site.guard.check_token(request.headers())?;
    match (path.as_str(), path.strip_prefix("/api/")) {
        ("/mcp", _) => Ok(site.mcp.handle(request).await.map(Body::new)),
        ("/openapi.json", _) => only(Method::GET).map(|()| as_json(&openapi::document(&site.service))),
        (_, Some(name)) => {
            let operation = operation(name)?;
            only(Method::POST)?;
            call(site.service.clone(), operation, request).await
        }
        _ => Err((StatusCode::NOT_FOUND, "there is no such page; /openapi.json lists the routes".into())),
    }
}

/// `claim_search`, `claim/search` and `call-tree` all name one.
fn operation(name: &str) -> Result<String, Refusal> {
    let name = name.replace(['/', '-'], "_");
    let entries = inquest_ops::entries();
    let known = || entries.iter().map(Entry::function_name).chain(["eval", "run"].map(str::to_owned));
    let by_command =
        || entries.iter().find(|entry| entry.operation.name.replace(' ', "_") == name).map(Entry::function_name);
    known().find(|known| *known == name).or_else(by_command).ok_or_else(|| {
        let remedy =
            nearest(&name, known()).map_or("/openapi.json lists them".into(), |near| format!("did you mean `{near}`?"));
        (StatusCode::NOT_FOUND, format!("there is no operation `{name}`; {remedy}"))
    })
}

async fn call(service: Arc<Service>, operation: String, request: Request) -> Result<Response, Refusal> {
    let bad = |reason: String| (StatusCode::BAD_REQUEST, reason);
    let document = |query: &str| DOCUMENTS.into_iter().find(|(ending, _)| query.strip_prefix("as=") == Some(ending));
    let wrong =
        || bad("arguments go in the body, as JSON; the query may only be `as=html`, docx, md, csv or txt".into());
    let document = request.uri().query().map(|query| document(query).ok_or_else(wrong)).transpose()?;
    let body = axum::body::to_bytes(request.into_body(), LARGEST_REQUEST).await;
    let body =
        body.map_err(|_| (StatusCode::PAYLOAD_TOO_LARGE, format!("a request may hold {} MiB", LARGEST_REQUEST >> 20)))?;
    let arguments: Map<String, Value> = match body.trim_ascii() {
        [] => Map::new(),
        body => {
            serde_json::from_slice(body).map_err(|error| bad(format!("the body must be a JSON object: {error}")))?
        }
    };
    let work = move || {
        let answer = service.call(&operation, arguments).map_err(|error| bad(error.to_string()))?;
        if let Some((ending, kind)) = document {
            let bytes =
                answer.report.document(ending).ok_or_else(|| bad(format!("`{operation}` gives no {ending} file")))?;
            let headers = [
                (CONTENT_TYPE, kind.to_owned()),
                (CONTENT_DISPOSITION, format!("attachment; filename=\"chart.{ending}\"")),
            ];
            return Ok((headers, bytes.map_err(|error| bad(error.to_string()))?).into_response());
        }
        let is_script = Entry::named(&operation).is_none();
        let mut json = if is_script {
            json!({"value": answer.report.to_json(), "printed": Vec::from_iter(answer.printed.lines())})
        } else {
            answer.report.to_json()
        };
        if let Some(fields) = json.as_object_mut() {
            fields.insert("remarks".into(), answer.remarks.into());
        }
        Ok(as_json(&json))
    };
    let crashed =
        |_| (StatusCode::INTERNAL_SERVER_ERROR, "an internal error; the server's terminal says more".to_owned());
    tokio::task::spawn_blocking(work).await.map_err(crashed)?
}
