//! Shows a long result a screen at a time. What has been shown stays in the terminal's own scrollback.

use crate::terminal;
use crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers};
use crossterm::{cursor, execute, style, terminal as screen};
use std::io;

/// Returns the character that ended it early, where that is the start of the user's next line.
pub fn page(text: &str) -> io::Result<Option<char>> {
    let (columns, rows) =
        screen::size().map_or((80, usize::MAX), |(columns, rows)| (usize::from(columns).max(1), rows.into()));
    let lines = text.split_inclusive('\n').collect::<Vec<_>>();
    let screenful = rows.max(6) - 2;
    let mut room = screenful;
    for (shown, line) in lines.iter().enumerate() {
        if room == 0 {
            match ask(&format!("-- {} more lines: Space, Enter, a for all, q --", lines.len() - shown))? {
                KeyCode::Char(' ') | KeyCode::PageDown => room = screenful,
                KeyCode::Enter | KeyCode::Down => room = 1,
                KeyCode::Char('a') | KeyCode::End => return terminal::write(&lines[shown..].concat()).map(|()| None),
                KeyCode::Char(typed) if typed != 'q' => return Ok(Some(typed)),
                _ => return Ok(None),
            }
        }
        terminal::write(line)?;
        let width = anstream::adapter::strip_str(line).to_string().chars().count();
        room = room.saturating_sub(width.div_ceil(columns));
    }
    Ok(None)
}

fn ask(prompt: &str) -> io::Result<KeyCode> {
    screen::enable_raw_mode()?;
    let key = execute!(io::stdout(), style::Print(prompt)).and_then(|()| {
        loop {
            if let Event::Key(key) = event::read()?
                && key.kind == KeyEventKind::Press
            {
                break Ok(if key.modifiers.contains(KeyModifiers::CONTROL) { KeyCode::Esc } else { key.code });
            }
        }
    });
    screen::disable_raw_mode()?;
    execute!(io::stdout(), cursor::MoveToColumn(0), screen::Clear(screen::ClearType::CurrentLine)).and(key)
}
