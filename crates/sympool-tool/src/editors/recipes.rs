//! The lines for Neovim and for Helix.

use super::profile::Profile;

pub(super) fn neovim(profile: &Profile) -> String {
    let id = lua(&profile.id);
    let mut extensions = Vec::new();
    for extension in profile.extensions {
        extensions.push(format!("[{}] = {id}", lua(extension)));
    }
    let extensions = extensions.join(", ");
    let command = list([&profile.program].into_iter().chain(arguments(profile)), lua);
    let mut text = format!(
        "vim.filetype.add({{ extension = {{ {extensions} }} }})\n\
         vim.lsp.config({id}, {{ cmd = {{ {command} }}, filetypes = {{ {id} }}, root_markers = {{ \".git\" }} }})\n\
         vim.lsp.enable({id})\n"
    );
    let comment = match (profile.line_comment, profile.block_comment) {
        (Some(start), _) => lua(&format!("{start} %s")),
        (None, Some((start, end))) => lua(&format!("{start} %s {end}")),
        (None, None) => return text,
    };
    text += &format!(
        "vim.api.nvim_create_autocmd(\"FileType\", {{\n  pattern = {id},\n  \
         callback = function() vim.bo.commentstring = {comment} end,\n}})\n"
    );
    text
}

pub(super) fn helix(profile: &Profile) -> String {
    let (id, program) = (&profile.id, toml(&profile.program));
    let (arguments, extensions) = (list(arguments(profile), toml), list(profile.extensions, toml));
    let mut text = format!(
        "[language-server.{id}]\n\
         command = {program}\n\
         args = [{arguments}]\n\
         \n\
         [[language]]\n\
         name = \"{id}\"\n\
         scope = \"source.{id}\"\n\
         file-types = [{extensions}]\n\
         language-servers = [\"{id}\"]\n"
    );
    if let Some(start) = profile.line_comment {
        text += &format!("comment-token = {}\n", toml(start));
    }
    if let Some((start, end)) = profile.block_comment {
        text +=
            &format!("block-comment-tokens = {{ start = {}, end = {} }}\n", toml(start), toml(end));
    }
    text
}

fn arguments(profile: &Profile) -> impl Iterator<Item = &String> {
    profile.command.iter().chain(&profile.flags)
}

fn list(texts: impl IntoIterator<Item: AsRef<str>>, quote: fn(&str) -> String) -> String {
    let quoted: Vec<String> = texts.into_iter().map(|text| quote(text.as_ref())).collect();
    quoted.join(", ")
}

fn lua(text: &str) -> String {
    quoted(text, |character| character.to_string().bytes().map(|it| format!("\\{it:03}")).collect())
}

fn toml(text: &str) -> String {
    quoted(text, |character| format!("\\U{:08X}", u32::from(character)))
}

/// A string in double quotes that has only printable ASCII, so that it is safe for a terminal too.
fn quoted(text: &str, escape: fn(char) -> String) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            ' '..='~' => quoted.push(character),
            _ => quoted.push_str(&escape(character)),
        }
    }
    quoted + "\""
}
