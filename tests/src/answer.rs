use reqwest::{Method, header::HeaderMap};
use serde_json::Value;

/// Someone who calls the API.
#[derive(Debug, Clone)]
pub struct Caller {
    pub url: String,
    pub token: String,
    headers: Vec<(&'static str, String)>,
}

#[derive(Debug)]
pub struct Answer {
    pub status: u16,
    pub headers: HeaderMap,
    pub body: Value,
}

impl Caller {
    pub fn new(url: &str, token: &str) -> Self {
        Self { url: url.to_owned(), token: token.to_owned(), headers: Vec::new() }
    }

    pub fn with(&self, name: &'static str, value: &str) -> Self {
        let mut caller = self.clone();
        caller.headers.push((name, value.to_owned()));
        caller
    }

    pub async fn get(&self, path: &str) -> Answer {
        self.send(Method::GET, path, Vec::new()).await
    }

    pub async fn delete(&self, path: &str) -> Answer {
        self.send(Method::DELETE, path, Vec::new()).await
    }

    pub async fn post(&self, path: &str, body: &Value) -> Answer {
        self.send(Method::POST, path, body.to_string().into()).await
    }

    pub async fn put(&self, path: &str, body: &Value) -> Answer {
        self.send(Method::PUT, path, body.to_string().into()).await
    }

    pub async fn patch(&self, path: &str, body: &Value) -> Answer {
        self.send(Method::PATCH, path, body.to_string().into()).await
    }

    pub async fn post_csv(&self, path: &str, bytes: impl AsRef<[u8]>) -> Answer {
        self.with("content-type", "text/csv").send(Method::POST, path, bytes.as_ref().to_vec()).await
    }

    /// A POST with no body.
    pub async fn act(&self, path: &str) -> Answer {
        self.send(Method::POST, path, Vec::new()).await
    }

    pub async fn send(&self, method: Method, path: &str, body: Vec<u8>) -> Answer {
        let mut request = rubrica::client::http().request(method, format!("{}{path}", self.url)).body(body);
        if !self.token.is_empty() {
            request = request.bearer_auth(&self.token);
        }
        let request = self.headers.iter().fold(request, |request, (name, value)| request.header(*name, value));
        let response = request.send().await.unwrap();
        let is_json = response.headers().get("content-type").is_some_and(|it| it == "application/json");
        Answer {
            status: response.status().as_u16(),
            headers: response.headers().clone(),
            // A file has no envelope.
            body: if is_json { response.json().await.unwrap() } else { Value::Null },
        }
    }

    /// The bytes of a route that answers with a file.
    pub async fn file(&self, path: &str) -> Option<Vec<u8>> {
        rubrica::client::Api::new(&self.url, &self.token).file(path).await.ok()
    }

    /// Follows an answer's `downloadUrl`.
    pub async fn download(&self, path: &str) -> Vec<u8> {
        rubrica::client::download(&self.get(path).await.ok()).await.unwrap()
    }
}

impl Answer {
    #[track_caller]
    pub fn ok(self) -> Value {
        self.data(200)
    }

    #[track_caller]
    pub fn created(self) -> Value {
        self.data(201)
    }

    #[track_caller]
    fn data(mut self, status: u16) -> Value {
        assert_eq!((self.status, &self.body["success"]), (status, &Value::Bool(true)), "{}", self.body);
        self.body["data"].take()
    }

    pub fn code(&self) -> &str {
        self.body["error"]["code"].as_str().unwrap_or_default()
    }

    /// Gives the error.
    #[track_caller]
    pub fn refused(mut self, status: u16, code: &str) -> Value {
        assert_eq!(
            (self.status, self.code(), &self.body["success"]),
            (status, code, &Value::Bool(false)),
            "{}",
            self.body
        );
        self.body["error"].take()
    }

    /// Gives the field's name and the end of its message key.
    #[track_caller]
    pub fn invalid(self) -> String {
        let error = self.refused(400, "VAL_INVALID_INPUT");
        let [field, key] = ["field", "messageKey"].map(|name| error["validationErrors"][0][name].as_str().unwrap());
        format!("{field} {}", key.strip_prefix("errors.val.").unwrap())
    }
}
