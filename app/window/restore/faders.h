#pragma once

class QWidget;

namespace recitar {

class Document;

/// The faders of the voice, of the accompaniment, and one for either the surface or the bed.
QWidget* makeFaders(Document& document);

} // namespace recitar
