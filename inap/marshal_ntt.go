package inap

import "github.com/gossf/gossf/internal/enum"

// The text forms of the enumerations that only NTT's profiles have.

var authenticationCategoryText = enum.Names[AuthenticationCategory]{AuthenticationNTT: "ntt"}

// String returns the category's name, or else its number.
func (c AuthenticationCategory) String() string { return authenticationCategoryText.Name(c) }

// MarshalText writes the name, or else the number.
func (c AuthenticationCategory) MarshalText() ([]byte, error) {
	return authenticationCategoryText.Text(c)
}

// UnmarshalText reads a name or a number.
func (c *AuthenticationCategory) UnmarshalText(text []byte) error {
	return authenticationCategoryText.Read(c, text)
}

// UnmarshalJSON reads a name or a number.
func (c *AuthenticationCategory) UnmarshalJSON(data []byte) error { return enum.ReadJSON(c, data) }

var subscriberClassText = enum.Names[SubscriberClass]{ClassOrdinary: "ordinary", ClassPriority: "priority", ClassTopPriority: "topPriority"}

// String returns the class's name, or else its number.
func (c SubscriberClass) String() string { return subscriberClassText.Name(c) }

// MarshalText writes the name, or else the number.
func (c SubscriberClass) MarshalText() ([]byte, error) { return subscriberClassText.Text(c) }

// UnmarshalText reads a name or a number.
func (c *SubscriberClass) UnmarshalText(text []byte) error { return subscriberClassText.Read(c, text) }

// UnmarshalJSON reads a name or a number.
func (c *SubscriberClass) UnmarshalJSON(data []byte) error { return enum.ReadJSON(c, data) }

var userKindText = enum.Names[UserKind]{
	FixedTypeOne: "fixedTypeOne", MobileTypeOne: "mobileTypeOne", MobileTypeTwo: "mobileTypeTwo", LongDistanceTypeOne: "longDistanceTypeOne",
}

// String returns the kind's name, or else its number.
func (k UserKind) String() string { return userKindText.Name(k) }

// MarshalText writes the name, or else the number.
func (k UserKind) MarshalText() ([]byte, error) { return userKindText.Text(k) }

// UnmarshalText reads a name or a number.
func (k *UserKind) UnmarshalText(text []byte) error { return userKindText.Read(k, text) }

// UnmarshalJSON reads a name or a number.
func (k *UserKind) UnmarshalJSON(data []byte) error { return enum.ReadJSON(k, data) }

var componentTypeText = enum.Names[ComponentType]{
	AnyComponent: "any", InvokeComponent: "invoke", ResultComponent: "result", ErrorComponent: "error", RejectComponent: "reject",
}

// String returns the type's name, or else its number.
func (t ComponentType) String() string { return componentTypeText.Name(t) }

// MarshalText writes the name, or else the number.
func (t ComponentType) MarshalText() ([]byte, error) { return componentTypeText.Text(t) }

// UnmarshalText reads a name or a number.
func (t *ComponentType) UnmarshalText(text []byte) error { return componentTypeText.Read(t, text) }

// UnmarshalJSON reads a name or a number.
func (t *ComponentType) UnmarshalJSON(data []byte) error { return enum.ReadJSON(t, data) }

var componentTypesText = enum.Set[ComponentTypes](componentTypeText)

// String returns the names of the members, joined by "|", or "none".
func (s ComponentTypes) String() string { return componentTypesText.Name(s) }

// MarshalText writes the names of the members.
func (s ComponentTypes) MarshalText() ([]byte, error) { return componentTypesText.Text(s) }

// UnmarshalText reads names or a mask.
func (s *ComponentTypes) UnmarshalText(text []byte) error { return componentTypesText.Read(s, text) }

// UnmarshalJSON reads names or a mask.
func (s *ComponentTypes) UnmarshalJSON(data []byte) error { return enum.ReadJSON(s, data) }

var dss1MessageText = enum.Names[DSS1Message]{
	MessageAlerting: "alerting", MessageSetup: "setup", MessageConnect: "connect", MessageDisconnect: "disconnect",
	MessageRelease: "release", MessageReleaseComplete: "releaseComplete", MessageFacility: "facility",
}

// String returns the message's name, or else its number.
func (m DSS1Message) String() string { return dss1MessageText.Name(m) }

// MarshalText writes the name, or else the number.
func (m DSS1Message) MarshalText() ([]byte, error) { return dss1MessageText.Text(m) }

// UnmarshalText reads a name or a number.
func (m *DSS1Message) UnmarshalText(text []byte) error { return dss1MessageText.Read(m, text) }

// UnmarshalJSON reads a name or a number.
func (m *DSS1Message) UnmarshalJSON(data []byte) error { return enum.ReadJSON(m, data) }

var bcusmEventTypeText = enum.Names[BCUSMEventType]{ComponentReceivedEvent: "componentReceived"}

// String returns the event's name, or else its number.
func (t BCUSMEventType) String() string { return bcusmEventTypeText.Name(t) }

// MarshalText writes the name, or else the number.
func (t BCUSMEventType) MarshalText() ([]byte, error) { return bcusmEventTypeText.Text(t) }

// UnmarshalText reads a name or a number.
func (t *BCUSMEventType) UnmarshalText(text []byte) error { return bcusmEventTypeText.Read(t, text) }

// UnmarshalJSON reads a name or a number.
func (t *BCUSMEventType) UnmarshalJSON(data []byte) error { return enum.ReadJSON(t, data) }
