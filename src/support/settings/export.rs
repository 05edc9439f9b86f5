//! Writes settings as TOML, so that they mean the same in a file of their own.

use std::path::{self, Path};

use toml::Value;

use super::Settings;
use crate::support::outfile::folder_of;

impl Settings {
    /// A line for each key that has a value. `{ env = "NAME" }` stays as it is.
    pub fn to_toml(&self) -> String {
        let mut lines: Vec<String> = self
            .values
            .iter()
            .filter(|entry| entry.value.as_str() != Some(""))
            .map(|entry| format!("{} = {}\n", toml_key(&entry.key), entry.value))
            .collect();
        lines.sort();
        lines.concat()
    }

    /// Makes the paths under `key` absolute, unless they lead to the same files from `new_file`.
    /// A text that `is_path` rejects stays as it is.
    pub fn move_paths(&mut self, key: &str, new_file: &Path, is_path: fn(&str) -> bool) {
        let texts = self.texts(key).unwrap_or_default();
        let mut moved = texts.clone();
        for (text, old) in moved.iter_mut().zip(self.paths(key)) {
            let absolute = |path: &Path| path::absolute(path).unwrap_or_else(|_| path.to_owned());
            let old = absolute(&old);
            if is_path(text) && old != absolute(&folder_of(new_file).join(&text)) {
                *text = old.to_string_lossy().into_owned();
            }
        }
        if moved == texts {
            return;
        }
        match moved.as_slice() {
            [path] => self.set(key, path.as_str().into()),
            _ => self.set(key, moved.into()),
        }
    }
}

fn toml_key(key: &str) -> String {
    let is_bare = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    if key.chars().all(is_bare) {
        key.to_owned()
    } else {
        Value::from(key).to_string()
    }
}
