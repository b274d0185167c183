//! The tool menu: every tool, stamp and switch, within reach of a pad.

use egui::{Align2, Rect, vec2};

use super::add_stamp::AddStamp;
use super::{Panel, Request, Screen, ScreenContext};
use crate::game::{Command, Game, Switch, Tool, ToolGroup};
use crate::terrain::path::PathKind;
use crate::ui::brush::{self, BrushParameter, detail_modes, detail_name};
use crate::ui::hud::RadarMode;
use crate::ui::input::Action;
use crate::ui::widgets::{self, Form, Icon, Scale, theme, units};
use crate::world::{Layer, Material, Species};

/// A heading, and four tools.
const TABLE_HEIGHT: f32 = 22.0 + 4.0 * (theme::ROW + theme::GAP);

#[derive(Clone, Copy, PartialEq)]
enum Tab {
    Tools,
    Stamps,
    World,
}

pub struct Tools {
    tab: Tab,
    /// The label that takes the focus when the menu opens.
    first_focus: Option<String>,
}

impl Tools {
    pub fn new(game: &Game) -> Self {
        Self { tab: Tab::Tools, first_focus: Some(brush::title(game.toolbox().tool())) }
    }

    fn tools(&mut self, form: &mut Form, context: &mut ScreenContext) -> Option<Request> {
        let (game, commands) = (context.game, &mut *context.commands);
        let (mut described, mut request) = (game.toolbox().tool(), None);
        let mut table = form.top(TABLE_HEIGHT);
        let last_column = table.with_min_x(table.right() - 72.0);
        table.max.x = last_column.left() - theme::GAP;
        for (tool, cell) in grouped_cells(&mut form.within(table), &game.allowed_tools()) {
            let interaction = form.focusable(cell, &brush::title(tool));
            form.icon(Icon::Tool(tool), cell.left_center() + vec2(16.0, 0.0), 25.0);
            let colour = if tool == game.toolbox().tool() { theme::ACCENT } else { theme::TEXT };
            let (words, title) = (cell.with_min_x(cell.left() + 31.0), brush::title(tool));
            widgets::write(
                form.painter(),
                words,
                Align2::LEFT_CENTER,
                &title,
                theme::SMALL,
                colour,
            );
            if interaction.focused {
                described = tool;
            }
            if interaction.pressed && tool == Tool::Stamp {
                self.tab = Tab::Stamps;
                form.state.focus.move_to(game.stamps().get(game.toolbox().stamp()).name());
            }
            if interaction.pressed {
                // The first press takes the tool and shows its settings, and a second closes the menu.
                if tool == game.toolbox().tool() && tool != Tool::Stamp {
                    request = Some(Request::Resume);
                }
                commands.push(Command::Tool(tool));
                commands.push(Command::Set(Switch::Stamps, true));
            }
        }
        let request = other_actions(&mut form.within(last_column), game).or(request);
        let line = form.top(24.0);
        widgets::write(
            form.painter(),
            line,
            Align2::CENTER_CENTER,
            described.purpose(),
            theme::SMALL,
            theme::MUTED,
        );
        brush_settings(form, game, commands);
        request
    }
}

impl Screen for Tools {
    fn panel(&self) -> Panel {
        Panel::new("Tool menu", vec2(760.0, 556.0))
    }

    fn action(&self) -> Option<Action> {
        Some(Action::ToolMenu)
    }

    fn show(&mut self, form: &mut Form, context: &mut ScreenContext) -> Option<Request> {
        if let Some(label) = self.first_focus.take() {
            form.state.focus.move_to(&label);
        }
        let in_hand = brush::title(context.game.toolbox().tool());
        let is_on_it = form.state.focus.is_on(&in_hand);
        let accept = if is_on_it && self.tab == Tab::Tools { "Use it" } else { "Choose" };
        form.hints(&[["Enter", "A", accept], ["Tab", "LB RB", "Page"], ["Esc", "B", "Back"]]);
        form.tabs(
            &mut self.tab,
            &[(Tab::Tools, "Tools"), (Tab::Stamps, "Stamps"), (Tab::World, "World")],
        );
        match self.tab {
            Tab::Tools => self.tools(form, context),
            Tab::Stamps => stamps(form, context),
            Tab::World => world(form, context),
        }
    }
}

/// Heads a column for each group that has any of these tools, and returns each tool's cell.
fn grouped_cells(form: &mut Form, tools: &[Tool]) -> Vec<(Tool, Rect)> {
    let groups = tools.chunk_by(|a, b| a.group() == b.group());
    let columns = widgets::grid(form.free, ToolGroup::ALL.len(), TABLE_HEIGHT);
    let mut cells = Vec::new();
    for (group, column) in groups.zip(columns) {
        let mut column = form.within(column);
        column.heading(group[0].group().label());
        cells.extend(group.iter().map(|&tool| (tool, column.top(theme::ROW))));
    }
    cells
}

/// What is often wanted, and has no button of its own on a pad.
fn other_actions(form: &mut Form, game: &Game) -> Option<Request> {
    form.heading("Also");
    let hurry = if game.is_on(Switch::Hurry) { "Slow down" } else { "Hurry" };
    let truck = if game.is_driving() { "Get out" } else { "Drive" };
    let actions = [
        (truck, Action::Truck),
        (hurry, Action::Hurry),
        ("Overview", Action::Overview),
        ("Photo", Action::Photo),
    ];
    let mut request = None;
    for (label, action) in actions {
        let cell = form.top(theme::ROW);
        if form.focusable(cell, label).pressed {
            request = Some(Request::Resume.then(Request::Action(action)));
        }
        widgets::write(
            form.painter(),
            cell,
            Align2::CENTER_CENTER,
            label,
            theme::SMALL,
            theme::TEXT,
        );
    }
    request
}

fn caption(form: &Form, cell: Rect, text: &str, in_hand: bool) {
    let colour = if in_hand { theme::ACCENT } else { theme::TEXT };
    widgets::write(
        form.painter(),
        cell.shrink(4.0),
        Align2::CENTER_BOTTOM,
        text,
        theme::SMALL,
        colour,
    );
    if in_hand {
        form.painter().circle(
            cell.right_top() + vec2(-10.0, 10.0),
            4.5,
            theme::ACCENT,
            (1.0, theme::WELL),
        );
    }
}

fn brush_settings(form: &mut Form, game: &Game, commands: &mut Vec<Command>) {
    let toolbox = game.toolbox();
    let tool = toolbox.tool();
    for parameter in BrushParameter::of(tool) {
        let (value, scale) = (parameter.value(toolbox), parameter.scale(toolbox));
        let text = |value| parameter.text(value, tool);
        if let Some(moved) = form.slider(parameter.label(), value, &scale, text) {
            commands.push(parameter.set(moved));
        }
    }
    let (layers, name) =
        ([Layer::Ground, Layer::Detail], |layer: Layer| units::capitalised(layer.name()));
    if tool.has_layers()
        && let Some(layer) = form.choice("Layer", toolbox.layer(), &layers, name)
    {
        commands.push(Command::Layer(layer));
    }
    if tool == Tool::Stamp && form.switch("Mirror", toolbox.is_mirrored()) {
        commands.push(Command::Mirror(!toolbox.is_mirrored()));
    }
    if tool == Tool::Paint {
        let name = |material: Material| units::capitalised(material.name());
        if let Some(material) = form.choice("Material", toolbox.material(), &Material::ALL, name) {
            commands.push(Command::Material(material));
        }
    }
    if tool == Tool::Plant {
        let name = |choice| units::capitalised(Species::name_of_choice(choice));
        if let Some(choice) = form.choice("Species", toolbox.species(), &Species::choices(), name) {
            commands.push(Command::Species(choice));
        }
    }
    if tool == Tool::Path
        && let Some(kind) = form.choice("Kind", toolbox.path_kind(), &PathKind::ALL, |kind| {
            units::capitalised(kind.name())
        })
    {
        commands.push(Command::PathKind(kind));
    }
    if tool == Tool::Terrace {
        let scale = Scale::Growing(0.01..=100.0);
        if let Some(rise_m) = form.slider("Step", toolbox.rise_m().into(), &scale, units::length) {
            commands.push(Command::Rise(Some(rise_m as f32)));
        }
    }
    if tool == Tool::Flatten
        && let Some(height_m) = toolbox.height_m()
    {
        let label = format!("Flatten to the picked height, {}", units::length(height_m.into()));
        if form.switch(&label, true) {
            commands.push(Command::Height(None));
        }
    }
}

fn stamps(form: &mut Form, context: &mut ScreenContext) -> Option<Request> {
    let folder = context.profile.home.stamps_dir();
    let foot = form.bottom(34.0);
    let drop = if form.state.desktop.accepts_drops { "drop a PNG here, or " } else { "" };
    let advice = format!("Or {drop}put one in {}", folder.display());
    let (button, words) = foot.split_left_right_at_x(foot.left() + 240.0);
    form.within(words.with_min_x(words.left() + 12.0)).note(&advice, theme::MUTED);
    let (library, in_hand) = (context.game.stamps(), context.game.toolbox().stamp());
    let chosen = form.scroll("stamps", |form| {
        let mut chosen = None;
        for ((id, stamp), cell) in library.iter().zip(form.cells(library.iter().len(), 8, 98.0)) {
            if form.focusable(cell, stamp.name()).pressed {
                chosen = Some(id);
            }
            if form.ui.is_rect_visible(cell) {
                let texture = context.hud.thumbnails.of(form.ui.ctx(), library, id);
                let square = cell.with_max_y(cell.top() + cell.width()).shrink(4.0);
                widgets::rounded_picture(
                    form.painter(),
                    texture,
                    square,
                    widgets::WHOLE_TEXTURE,
                    4,
                );
                caption(form, cell, stamp.name(), id == in_hand);
            }
        }
        chosen
    });
    if form.within(button).entry(Icon::Add, "Add a stamp of your own") {
        return Some(Request::open(AddStamp::new()));
    }
    context.commands.push(Command::Stamp(chosen?));
    context.commands.push(Command::Set(Switch::Stamps, true));
    Some(Request::Resume)
}

fn world(form: &mut Form, context: &mut ScreenContext) -> Option<Request> {
    let (game, commands) = (context.game, &mut *context.commands);
    let history =
        [("Undo", Action::Undo, game.undo_depth()), ("Redo", Action::Redo, game.redo_depth())];
    let mut request = None;
    for (cell, (label, action, depth)) in form.cells(2, 2, theme::ROW).into_iter().zip(history) {
        if form.coloured_button(cell, label, if depth > 0 { theme::TEXT } else { theme::FAINT }) {
            request = Some(Request::Action(action));
        }
    }
    let switches = [
        ("Footprints", Switch::Footprints),
        ("Brush in hand", Switch::Stamps),
        ("Rain", Switch::Rain),
        ("Erosion", Switch::Erosion),
        ("Hurry time", Switch::Hurry),
        ("Growth", Switch::Growth),
        ("Plants", Switch::Plants),
        ("The day passes", Switch::Daycycle),
        ("Interface", Switch::Hud),
        ("Wireframe", Switch::Wireframe),
        ("Contours", Switch::Contours),
        ("Lock the brush's size", Switch::BrushLock),
    ];
    for (cell, (label, switch)) in
        form.cells(switches.len(), 3, theme::ROW).into_iter().zip(switches)
    {
        if form.within(cell).switch(label, game.is_on(switch)) {
            commands.push(Command::Set(switch, !game.is_on(switch)));
        }
    }
    let (is_flying, day) =
        (game.player().is_flying(), Scale::Even { range: 0.0..=23.75, step: 0.25 });
    if form.switch("Flying", is_flying) {
        commands.push(Command::Fly(!is_flying));
    }
    if let Some(time_h) = form.slider("Time of day", game.time_h(), &day, units::clock) {
        commands.push(Command::Time(time_h));
    }
    if let Some(mode) = form.choice("Detail mode", game.detail(), &detail_modes(), detail_name) {
        commands.push(Command::Detail(mode));
    }
    let radar = &mut context.hud.radar;
    if let Some(mode) =
        form.choice("Radar", radar.mode(game), &RadarMode::ALL, |mode| mode.title().into())
    {
        commands.push(radar.set_mode(mode));
    }
    request
}
