use crate::net::{Point, Rect};
use crate::picture::net::Scene;

const LEAST_ZOOM: f64 = 0.005;
const MOST_ZOOM: f64 = 4.0;
const PADDING: f64 = 12.0;

/// Which part of the net the screen shows. Screen points count from the canvas's top left corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    /// Where the net's origin is on the screen.
    pub origin: Point,
    pub zoom: f64,
    pub size: Point,
    /// The width at the left that the tool bar covers.
    pub inset: f64,
    /// The width and height that buttons cover in the bottom right corner.
    pub corner: Point,
    /// Fitting does not enlarge a small net beyond this.
    pub most_fitted_zoom: f64,
    /// Untouched since it was fitted.
    pub is_fitted: bool,
    /// Fitting does not shrink a large net beyond this.
    pub least_fitted_zoom: f64,
    /// Where `origin` is heading, while the view follows the action.
    pub goal: Option<Point>,
}

impl Default for View {
    fn default() -> Self {
        let size = Point::new(1000.0, 600.0);
        Self {
            origin: Point::default(),
            zoom: 1.0,
            size,
            inset: 0.0,
            corner: Point::default(),
            most_fitted_zoom: 1.25,
            is_fitted: false,
            least_fitted_zoom: 0.0,
            goal: None,
        }
    }
}

impl View {
    pub fn to_net(self, screen: Point) -> Point {
        (screen - self.origin) * (1.0 / self.zoom)
    }

    pub fn to_screen(self, point: Point) -> Point {
        point * self.zoom + self.origin
    }

    pub fn rect_to_screen(self, rect: Rect) -> Rect {
        Rect { min: self.to_screen(rect.min), max: self.to_screen(rect.max) }
    }

    /// The part of the screen that is free for the net.
    pub fn room(self) -> Rect {
        Rect { min: Point::new(self.inset, 0.0), max: self.size }
    }

    pub fn shows(self, rect: Rect) -> bool {
        let Rect { min, max } = self.rect_to_screen(rect);
        self.room().contains(min) && self.room().contains(max)
    }

    pub fn pan(&mut self, by: Point) {
        self.origin = self.origin + by;
        self.hold_still();
    }

    /// Leaves the view to the user.
    pub fn hold_still(&mut self) {
        (self.is_fitted, self.goal) = (false, None);
    }

    /// Whether it shows only a part of the net, in order to keep the words readable.
    pub fn is_close_up(self) -> bool {
        self.goal.is_some() && !(self.is_fitted && self.zoom > self.least_fitted_zoom)
    }

    pub fn start_following(&mut self) {
        self.goal = Some(self.origin);
    }

    /// The room without its margins, and without the height of the corner's buttons.
    fn stage(self) -> Rect {
        let room = self.room().grown(-PADDING);
        Rect { max: Point::new(room.max.x, room.max.y.min(self.size.y - self.corner.y)), ..room }
    }

    pub fn has_room_for(self, rect: Rect) -> bool {
        rect.width() * self.zoom <= self.stage().width() && rect.height() * self.zoom <= self.stage().height()
    }

    /// Unless `action` is in sight, heads for it, but no further than the edges of the net.
    pub fn aim_at(&mut self, action: Rect, scene: &Scene) {
        let Some(origin) = self.goal else { return };
        let (there, stage, room) = (Self { origin, ..*self }, self.stage(), self.room());
        let shown = there.rect_to_screen(action);
        if stage.contains(shown.min) && stage.contains(shown.max) {
            return;
        }
        let (whole, wish) = (there.rect_to_screen(scene.bounds().unwrap_or(action)), stage.centre() - shown.centre());
        let shift = |of: fn(Point) -> f64| match of(whole.min) >= of(room.min) && of(whole.max) <= of(room.max) {
            true => 0.0,
            false => of(wish).max(of(stage.max - whole.max)).min(of(stage.min - whole.min)),
        };
        self.goal = Some(origin + Point::new(shift(|point| point.x), shift(|point| point.y)));
    }

    pub fn glide(&mut self, share: f64) {
        self.origin = self.origin.towards(self.goal.unwrap_or(self.origin), share);
    }

    /// What is under `screen` stays there.
    pub fn zoom_by(&mut self, factor: f64, screen: Point) {
        let fixed = self.to_net(screen);
        self.zoom = (self.zoom * factor).clamp(LEAST_ZOOM, MOST_ZOOM);
        self.pan(screen - self.to_screen(fixed));
    }

    /// Gives up the height of the corner's buttons only if they would hide something.
    pub fn fit(&mut self, scene: &Scene) {
        (self.origin, self.zoom, self.goal) = (Point::default(), 1.0, None);
        if let Some(bounds) = scene.bounds() {
            let zooms = (self.least_fitted_zoom, self.most_fitted_zoom);
            let (mut room, corner) = (self.room().grown(-PADDING), Rect::between(self.size - self.corner, self.size));
            self.centre(bounds, room, zooms);
            if scene.extents().any(|extent| corner.overlaps(self.rect_to_screen(extent))) {
                room.max.y = room.max.y.min(corner.min.y - 2.0);
                self.centre(bounds, room, zooms);
            }
        }
        self.is_fitted = true;
    }

    fn centre(&mut self, rect: Rect, room: Rect, (least_zoom, most_zoom): (f64, f64)) {
        let zoom = (room.width() / rect.width().max(1.0)).min(room.height() / rect.height().max(1.0));
        self.zoom = zoom.min(most_zoom).max(least_zoom).max(LEAST_ZOOM);
        self.pan(room.centre() - self.to_screen(rect.centre()));
    }

    /// Moves no further than it takes to show `rect`, unless it would be too small to read or too large to fit.
    pub fn reveal(&mut self, rect: Rect) {
        const READABLE: f64 = 0.4;
        let (room, shown) = (self.room().grown(-PADDING), self.rect_to_screen(rect));
        if self.zoom < READABLE || shown.width() > room.width() || shown.height() > room.height() {
            self.centre(rect, room, (0.0, 1.0));
        } else if !self.shows(rect) {
            let (least, most) = (room.min - shown.min, room.max - shown.max);
            self.pan(Point::new(least.x.max(0.0).min(most.x), least.y.max(0.0).min(most.y)));
        }
    }
}
