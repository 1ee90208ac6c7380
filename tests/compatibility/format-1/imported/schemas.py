# Imported by modelmap, which replaces this file only while it is unedited. checksum=30d35a3046b8
# ruff: noqa: UP017

from __future__ import annotations

import datetime
import decimal
import typing

import pydantic


class ContentType(pydantic.BaseModel):
    id: int | None = pydantic.Field(default=None, frozen=True, title="ID")
    app_label: str = pydantic.Field(max_length=100)
    model: str = pydantic.Field(max_length=100, title="python model class name")


class Permission(pydantic.BaseModel):
    """
    The permissions system provides a way to assign permissions to specific
    users and groups of users.

    The permission system is used by the Django admin site, but may also be
    useful in your own code. The Django admin site uses permissions as follows:

      - The "add" permission limits the user's ability to view the "add" form
      and add an object.
      - The "change" permission limits a user's ability to view the change
      list, view the "change" form and change an object.
      - The "delete" permission limits the ability to delete an object.
      - The "view" permission limits the ability to view an object.

    Permissions are set globally per type of object, not per specific object
    instance. It is possible to say "Mary may change news stories," but it's
    not currently possible to say "Mary may change news stories, but only the
    ones she created herself" or "Mary may only change news stories that have a
    certain status or publication date."

    The permissions listed above are automatically created for each model.
    """

    id: int | None = pydantic.Field(default=None, frozen=True, title="ID")
    name: str = pydantic.Field(max_length=255)
    content_type: ContentType
    codename: str = pydantic.Field(max_length=100)


class Group(pydantic.BaseModel):
    """
    Groups are a generic way of categorizing users to apply permissions, or
    some other label, to those users. A user can belong to any number of
    groups.

    A user in a group automatically has all the permissions granted to that
    group. For example, if the group 'Site editors' has the permission
    can_edit_home_page, any user in that group will have that permission.

    Beyond permissions, groups are a convenient way to categorize users to
    apply some label, or extended functionality, to them. For example, you
    could create a group 'Special users', and you could write code that would
    do special things to those users -- such as giving them access to a
    members-only portion of your site, or sending them members-only email
    messages.
    """

    id: int | None = pydantic.Field(default=None, frozen=True, title="ID")
    name: str = pydantic.Field(max_length=150)
    permissions: list[Permission] = pydantic.Field(default_factory=list)


class User(pydantic.BaseModel):
    """
    Users within the Django authentication system are represented by this
    model.

    Username and password are required. Other fields are optional.
    """

    id: int | None = pydantic.Field(default=None, frozen=True, title="ID")
    password: str = pydantic.Field(max_length=128)
    last_login: datetime.datetime | None = None
    is_superuser: bool = pydantic.Field(
        default=False,
        title="superuser status",
        description="Designates that this user has all permissions without explicitly assigning them.",
    )
    username: str = pydantic.Field(
        max_length=150,
        description="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
    )
    first_name: str | None = pydantic.Field(default=None, max_length=150)
    last_name: str | None = pydantic.Field(default=None, max_length=150)
    email: pydantic.EmailStr | typing.Literal[""] | None = pydantic.Field(
        default=None,
        title="email address",
    )
    is_staff: bool = pydantic.Field(
        default=False,
        title="staff status",
        description="Designates whether the user can log into this admin site.",
    )
    is_active: bool = pydantic.Field(
        default=True,
        title="active",
        description="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
    )
    date_joined: datetime.datetime = pydantic.Field(
        default_factory=lambda: datetime.datetime.now(datetime.timezone.utc),
    )
    groups: list[Group] = pydantic.Field(
        default_factory=list,
        description="The groups this user belongs to. A user will get all permissions granted to each of their groups.",
    )
    user_permissions: list[Permission] = pydantic.Field(
        default_factory=list,
        description="Specific permissions for this user.",
    )


class Author(pydantic.BaseModel):
    """Somebody who writes."""

    id: int | None = pydantic.Field(default=None, frozen=True, title="ID")
    name: str = pydantic.Field(max_length=40, description="As printed.")
    user: User | None = None


class Book(pydantic.BaseModel):
    id: int | None = pydantic.Field(default=None, frozen=True, title="ID")
    author: Author
    binding: typing.Literal["hard", "soft"] = pydantic.Field(
        default="soft",
        json_schema_extra={"choices": [("hard", "Hardback"), ("soft", "Soft")]},
    )
    pages: int = pydantic.Field(ge=0, le=2000)
    price: decimal.Decimal = pydantic.Field(max_digits=6, decimal_places=2)
    added: datetime.datetime = pydantic.Field(
        default_factory=lambda: datetime.datetime.now(datetime.timezone.utc),
    )
    details: dict[str, typing.Any] = pydantic.Field(default_factory=dict)
    editors: list[Author] = pydantic.Field(default_factory=list)
